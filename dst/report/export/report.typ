// The layout of every PDF report. Libertinus Serif ships inside Typst, so it needs no installed font.
#let report = json("report.json")
#let blue = rgb("#0072B2")
#let quiet = rgb("#565c6b")

#set document(title: report.title + ": " + report.subject)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en")
#set page(
  paper: "a4",
  margin: (x: 20mm, y: 20mm),
  footer: context text(8.5pt, quiet)[#report.stamp #h(1fr) #counter(page).display("1 / 1", both: true)],
)
// A number stays on one line with its unit.
#show regex("[−-]?\b\d[\d.,]* (%|°C|(h|mA|lm|W|K)\b)"): box
#show heading: set text(11.5pt, blue)
#show heading: set block(above: 1.4em, below: 0.7em)

#text(11pt, quiet, report.title)
#v(-0.7em)
#text(21pt, weight: "bold", report.subject)

#for item in report.blocks {
  let title = if item.at("title", default: "") != "" { heading(item.title) }
  if item.kind == "Paragraph" {
    par(item.text)
  } else if item.kind == "Answer" {
    block(stroke: (left: 3pt + blue), inset: (left: 10pt, y: 5pt), text(13.5pt, weight: "bold", item.text))
  } else if item.kind == "Bullets" {
    title
    list(..item.items)
  } else if item.kind == "Figure" {
    block(breakable: false, above: 1.4em, {
      title
      layout(space => {
        let picture = image(item.picture, alt: item.title)
        image(item.picture, alt: item.title, width: calc.min(space.width, measure(picture).width * 0.72))
      })
      text(9pt, quiet, item.caption)
    })
  } else if item.kind == "Row" {
    block(breakable: false, above: 1.4em, grid(
      columns: (1fr,) * 3,
      column-gutter: 8pt,
      row-gutter: 4pt,
      ..(
        figure => text(9.5pt, blue, weight: "bold", figure.title),
        figure => image(figure.picture, alt: figure.title, width: 100%),
        figure => par(leading: 0.4em, text(7.5pt, quiet, figure.caption)),
      ).map(part => item.figures.map(part) + ([],) * (3 - item.figures.len())).flatten(),
    ))
  } else {
    let count = item.columns.len()
    // Each column's share of the width follows its longest cell, within bounds. Many columns share it more evenly.
    let longest = if count > 4 { 22 } else { 55 }
    let widths = range(count).map(i => calc.clamp(calc.max(..item.rows.map(row => row.at(i).clusters().len())), 11, longest) * 1fr)
    block(breakable: item.rows.len() > 22 or item.rows.len() * count > 60, above: 1.4em, {
      title
      set text(if count > 6 { 7.5pt } else { 9.5pt })
      table(
        columns: widths,
        stroke: (x, y) => (bottom: 0.4pt + rgb("#d0d4dc")),
        fill: (x, y) => if y == 0 { rgb("#eef2f6") },
        inset: (x: 4pt, y: 3.5pt),
        table.header(..item.columns.map(strong)),
        ..item.rows.flatten(),
      )
    })
  }
}
