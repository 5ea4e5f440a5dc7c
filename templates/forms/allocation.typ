#import "base.typ": *
#show: form.with(if data.approved == "" { "DRAFT RESOURCE ALLOCATION" } else { "RESOURCE ALLOCATION" }, size: 9.5pt)

#let part(title, body) = { v(10pt); block(sticky: true, below: 5pt, strong(title)); body }

#boxes(
  columns: 1fr,
  field("Priority list (MACS 430) adopted:", data.list),
  field("Approved by:", if data.approved == "" { "not yet; this is the draft before the vote" } else { data.approved }),
)
#part("Who gives what", boxes(
  columns: (auto, 1.2fr, 1.2fr, 1fr, auto, 2.2fr),
  head("Priority", "Incident", "Gets", "From", "Request", "Why"),
  ..data.lines.flatten().map(val),
))
#if data.changes != () { part("Changed from the first draft", boxes(columns: 1fr, ..data.changes.map(val))) }
#part("Stays unfilled", if data.unfilled == () [Nothing.] else {
  boxes(columns: (auto, 1fr, 2.5fr), head("Priority", "Incident", "Need"), ..data.unfilled.flatten().map(val))
})
#part("Drawdown afterward (available of all reported units)", boxes(columns: 1fr, ..data.drawdown.map(val)))
