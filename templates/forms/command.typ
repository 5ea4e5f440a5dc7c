// A briefing, a delegation of authority, a release or an evaluation: labeled parts, and who signed.
#import "base.typ": *
#show: form.with(data.title, size: 10.5pt)

#boxes(
  columns: (2.4in, 1fr),
  inset: 7pt,
  ..data.parts.map(((label, words)) => (table.cell(fill: shade, strong(label)), val(words))).flatten(),
)
#v(12pt)
#block(breakable: false, boxes(
  columns: (2.4in, 1fr, auto),
  inset: 7pt,
  head("Signed as", "Name", "Date/Time"),
  ..data.signed.flatten().map(val),
  table.cell(colspan: 3, text(8pt, "Each signature is that person's own act in Slack, recorded in the group's journal.")),
))
