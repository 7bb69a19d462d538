// Sets the blocks of ../calculation/blocks.py. Every text arrives as a string, which typst never reads as markup.
#let data = json(bytes(sys.inputs.data))
#let (ink, faint, rule, blue) = (rgb("#1c2733"), rgb("#5d6873"), rgb("#c9ced4"), rgb("#1f5f99"))
#let colours = (pass: blue, fail: rgb("#c2410c"), incomplete: rgb("#8a6100"), not_checked: faint, note: faint)
#let running = state("running", "")

#set document(title: data.title + ", " + data.project, author: data.program)
#set text(font: "Libertinus Serif", size: 9.5pt, fill: ink, lang: data.language, ligatures: false, hyphenate: false)
#set page(paper: "a4", margin: (x: 20mm, top: 24mm, bottom: 22mm))
#set par(leading: 0.5em, spacing: 0.8em)
#set sub(typographic: false, size: 0.72em)
#set list(spacing: 0.55em)
#show heading.where(level: 1): set text(size: 15pt, fill: blue)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.7em)

#let toned(tone, body) = {
  for word in tone.split() {
    body = if word == "estimate" { emph(body) } else { text(fill: colours.at(word), body) }
    if word == "fail" { body = strong(body) }
  }
  body
}

// Every second piece is a subscript.
#let lowered(pieces) = for (index, piece) in pieces.enumerate() { if calc.odd(index) { sub(piece) } else { piece } }

#let paragraph(it) = if it.tone == "estimate" {
  block(width: 100%, inset: 5pt, stroke: (paint: faint, thickness: 0.6pt, dash: "dashed"), emph(it.text))
} else if it.tone in ("", "note") { par(toned(it.tone, it.text)) } else {
  let colour = colours.at(it.tone)
  block(width: 100%, inset: 6pt, fill: colour.lighten(90%), stroke: (left: 2pt + colour), strong(text(fill: colour, it.text)))
}

#let tabular(it) = {
  set text(size: 8.5pt)
  let titles = it.columns.map(title => title.trim(regex("[*>]+"), at: start))
  let headed = titles.any(title => title != "")
  let tones = if it.tones == () { it.rows.map(_ => "") } else { it.tones }
  // A long text in a column of its own width would squeeze the others out.
  let longest(column) = calc.max(0, ..it.rows.map(row => row.at(column).len()))
  table(
    columns: it.columns.enumerate().map(((column, title)) => {
      if title.starts-with("*") or longest(column) > 45 { 1fr } else { auto }
    }),
    align: it.columns.map(title => if title.starts-with(">") { right } else { left }),
    inset: (x: 4pt, y: 2.8pt),
    stroke: (_, y) => (bottom: if y == 0 and headed { 0.6pt + ink } else { 0.25pt + rule }),
    ..if headed { (table.header(..titles.map(strong)),) },
    ..it.rows.zip(tones).map(((row, tone)) => row.map(cell => toned(tone, cell))).flatten(),
  )
}

#let step((symbol, formula, filled, result, words)) = (
  lowered(symbol),
  {
    if formula != ("",) { "= " + lowered(formula) + " " }
    if filled != ("",) {
      if filled.join().len() + formula.join().len() > 105 { linebreak() }
      text(fill: faint, "= " + filled.join() + " ")
    }
    box(strong("= " + result.join()))
    if words != ("",) { h(0.8em) + text(fill: faint, emph(lowered(words))) }
  },
)

#let worked(it) = block(width: 100%, above: 1em, breakable: it.lines.len() > 12, {
  set text(size: 8.8pt)
  block(width: 100%, inset: (bottom: 3pt), below: 4pt, sticky: true, stroke: (bottom: 0.4pt + rule), {
    strong(it.title) + h(0.8em) + text(fill: faint, it.clause) + h(1fr) + strong(toned(it.tone, it.verdict))
  })
  let given = it.values.map(((name, figure)) => box(lowered(name) + " = " + figure))
  if it.place != "" { given.insert(0, it.place) }
  if given != () { block(below: 6pt, text(size: 8pt, fill: faint, given.join(";  "))) }
  grid(columns: (46pt, 1fr), column-gutter: 3pt, row-gutter: 5.5pt, align: (right, left), ..it.lines.map(step).flatten())
  if it.remark != "" { block(above: 6pt, it.remark) }
})

#let drawings(it) = align(center, par(leading: 1em, {
  it.items.map(((svg, caption)) => context {
    let picture = image(bytes(svg), format: "svg")
    box(width: calc.max(measure(picture).width, 110pt), baseline: 0pt, grid(
      row-gutter: 4pt, rows: (auto, 18pt), columns: 100%, picture, text(size: 7.5pt, fill: faint, caption),
    ))
  }).join(h(1pt) + " ")
}))

#let title(it) = if it.level == 2 {
  block(above: 1.3em, below: 0.6em, sticky: true, text(size: 11pt, weight: "bold", it.text))
} else {
  if it.level < 1 { running.update(it.text) + pagebreak(weak: true) }
  heading(it.text)
}

#let setters = (
  Heading: title, Paragraph: paragraph, Table: tabular, Worked: worked, Drawings: drawings,
  Bullets: it => text(size: 8.8pt, list(..it.items)),
)
#let set-all(blocks) = for it in blocks { setters.at(it.kind)(it) }

#v(45mm)
#text(size: 26pt, weight: "bold", fill: blue, data.title)

#text(size: 16pt, data.project)
#v(10mm)
#for it in data.cover { setters.at(it.kind)(it) + v(6mm) }
#v(1fr)
#text(fill: faint, data.program + ". " + data.footer)

#set page(
  header: text(size: 8pt, fill: faint, context data.project + h(1fr) + running.get()),
  footer: text(size: 8pt, fill: faint, context {
    data.program + ", " + data.date + h(1fr) + counter(page).display("1 / 1", both: true)
  }),
)
#outline(title: data.contents)
#pagebreak()
#set-all(data.blocks)
