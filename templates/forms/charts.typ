// The briefing's charts, 500 pt wide. Every mark carries its number or word, so none depends on color.
#import "parts.typ": cut, fitted

#let wide = 500pt
#let ink = rgb("#0072B2")
#let at(x, y, body, width: 60pt, side: center) = place(
  dx: if side == center { x - width / 2 } else if side == right { x - width } else { x },
  dy: y - 25pt,
  box(width: width, height: 50pt, align(side + horizon, body)),
)
#let titled(title, note, body) = block(width: wide, breakable: false, {
  set text(17pt, hyphenate: false)
  set par(leading: 0.3em)
  stack(spacing: 12pt, text(21pt, strong(title)), body, text(14pt, note))
})

// Each incident has a row of its own, since ten lines that cross cannot be told apart on a phone.
#let rank-chart(ranks, most: 10) = context {
  let (days, shown) = (ranks.days, ranks.trails.slice(0, calc.min(most, ranks.trails.len())))
  let (step, rise, names) = (58pt, 24pt, 180pt)
  let x(day) = names + (wide - names) * (day + 0.5) / days.len()
  let note = [Each day's adopted list, then today's draft. 1 is the highest priority. Each row has its own scale.]
  if ranks.trails.len() > shown.len() { note += [ The first #shown.len() of #ranks.trails.len() incidents.] }
  titled("Incident rank by day", note, block(width: wide, height: 24pt + step * shown.len(), {
    for (day, label) in days.enumerate() { at(x(day), 8pt, text(if days.len() > 6 { 13pt } else { 16pt }, strong(label))) }
    for (n, trail) in shown.enumerate() {
      let middle = 24pt + step * (n + 0.5)
      let held = trail.ranks.filter(rank => rank != none)
      let (best, worst) = (calc.min(..held), calc.max(..held))
      let y(rank) = middle + rise * (rank - (best + worst) / 2) / calc.max(worst - best, 3)
      if calc.even(n) { place(dy: middle - step / 2, rect(width: wide, height: step, fill: luma(240))) }
      let name = cut(trail.name, 44)
      let size = if measure(text(17pt, name)).width > names * 1.6 { 12pt } else { 17pt }
      at(5pt, middle, text(size, fitted(name)), width: names - 8pt, side: left)
      for (day, (before, after)) in trail.ranks.windows(2).enumerate() {
        if before != none and after != none {
          place(line(start: (x(day), y(before)), end: (x(day + 1), y(after)), stroke: 2.6pt + ink))
        }
      }
      for (day, rank) in trail.ranks.enumerate().filter(pair => pair.at(1) != none) {
        let (fill, letters) = if day == days.len() - 1 { (ink, white) } else { (white, black) }
        let number = align(center + horizon, text(if rank > 99 { 12pt } else { 16pt }, letters, strong(str(rank))))
        at(x(day), y(rank), box(width: 26pt, height: 26pt, radius: 13pt, fill: fill, stroke: 1.6pt + ink, number))
      }
    }
  }))
}

#let drawdown-chart(drawdown) = {
  let (start, span, step) = (128pt, 215pt, 46pt)
  let fills = (Adequate: rgb("#0072B2"), Limited: rgb("#E69F00"), Critical: rgb("#D55E00"), Exhausted: black)
  let height = step * drawdown.bars.len() + 26pt
  let note = [The filled part is available outside its jurisdiction. Under #drawdown.limited% is Critical, and under
    #drawdown.adequate% is Limited. These thresholds are the group's, and not FIRESCOPE's.]
  titled("Drawdown by kind: units available", note, block(width: wide, height: height, {
    for (n, bar) in drawdown.bars.enumerate() {
      let (y, share) = (26pt + step * (n + 0.5), bar.available / bar.units)
      at(start - 8pt, y, bar.kind, width: start, side: right)
      place(dx: start, dy: y - 13pt, rect(width: span, height: 26pt, fill: luma(240), stroke: 0.6pt + luma(130)))
      place(dx: start, dy: y - 13pt, rect(width: span * share, height: 26pt, fill: fills.at(bar.word)))
      // Rounded down, so that a share just short of a threshold never prints as the threshold.
      let percent = calc.quo(100 * bar.available, bar.units)
      let shown = if percent == 0 and bar.available > 0 { "<1" } else { str(percent) }
      at(start + span + 10pt, y, [*#bar.word*, #shown% \ #text(14pt)[#bar.available of #bar.units]], width: 146pt, side: left)
    }
    for percent in (drawdown.limited, drawdown.adequate) {
      let x = start + span * percent / 100
      at(x, 8pt, text(14pt)[#percent%])
      place(line(start: (x, 20pt), end: (x, height), stroke: (thickness: 1pt, dash: "dashed")))
    }
  }))
}
