// Lays out the JSON that pdf.py prepares. Users' text arrives as strings and is never evaluated.
#let report = json(bytes(sys.inputs.report))
#let margin = 11mm
#let size = if report.paper == "a3" { 11pt } else { 8.5pt }
#let pad = 0.4 * size
#let rule = 0.4pt + luma(150)

#set document(title: report.title)
#set text(size: size, number-width: "tabular", font: (
  "Liberation Sans", "Arial", "Helvetica", "Noto Sans", "DejaVu Sans",
))
#set par(leading: 0.45em)

#let quarters = range(5).map(level => {
  let wedge = ("", "A9 9 0 0 1 19 10", "A9 9 0 0 1 10 19", "A9 9 0 1 1 1 10", "").at(level)
  let ring = if level == 0 { "stroke='#bbb' stroke-width='0.6'" } else { "stroke='#000'" }
  let fill = if level == 4 { "#000" } else { "none" }
  let drawing = (
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 20'>"
      + "<circle cx='10' cy='10' r='9' fill='" + fill + "' " + ring + "/>"
      + "<path d='M10 10V1" + wedge + "Z'/></svg>"
  )
  box(baseline: 20%, image(bytes(drawing), format: "svg", width: 1.2 * size))
})

#let face(cell) = {
  let body = if "level" in cell { quarters.at(cell.level) } else { cell.text }
  if "mark" in cell { body = [#body#h(0.1em)#text(weight: "bold", cell.mark)] }
  if "strong" in cell { strong(body) } else { body }
}
#let shade(cell) = if "shaded" in cell { luma(215) }

// Typst hashes all that a function takes or captures at each call, so none that is called per
// cell or per column may see a table's rows.

// The width that each column wants, and whether titles have to stand upright.
#let wishes(columns, is-grid) = {
  let width(body) = measure(strong(body)).width + 0.5pt
  let needs = columns.map(column => (
    in-grid: column.in_grid,
    cells: calc.max(size, ..column.samples.map(cell => width(face(cell)))),
    word: calc.max(..column.title.split(regex("[ \n]")).map(width)),
    title: width(column.title),
  ))
  let upright = needs.any(need => need.in-grid and need.word > need.cells + 2 * size)
  let widths = needs.map(need => {
    let heading = if not need.in-grid {
      calc.max(need.word, calc.min(need.title, 9 * size))
    } else if upright {
      calc.ceil(need.title / (11 * size)) * 1.15 * size - pad
    } else { need.word }
    calc.min(calc.max(need.cells, heading), size * if is-grid { 16 } else { 42 }) + 2 * pad
  })
  (widths: widths, upright: upright)
}

// Long text wraps further if that keeps the table on one page's width.
#let squeezed(widths, room) = {
  let capped = range(43, 11, step: -1).map(cap => widths.map(w => calc.min(w, cap * size)))
  let fitting = capped.find(choice => choice.sum() <= room)
  if fitting == none { widths } else { fitting }
}

// The columns after the row headers, in runs of about equal width that each fit a page.
#let bands(row-headers, widths, room) = {
  let free = room - widths.slice(0, row-headers).sum(default: 0pt)
  let rest = widths.slice(row-headers).sum(default: 0pt)
  let target = rest / calc.max(1, calc.ceil(rest / free - 1e-6))
  let (runs, run, used) = ((), (), 0pt)
  for index in range(row-headers, widths.len()) {
    if run != () and (used >= target or used + widths.at(index) > free + 0.01pt) {
      runs.push(run)
      (run, used) = ((), 0pt)
    }
    run.push(index)
    used += widths.at(index)
  }
  runs + (run,)
}

#let head(column, upright) = {
  let title = strong(column.title)
  if upright and column.in_grid {
    let length = calc.min(measure(title).width + 1pt, 12.5 * size)
    title = rotate(-90deg, reflow: true, box(width: length, align(left + horizon, title)))
  }
  table.cell(fill: luma(240), inset: (y: 0.5 * size), align: bottom, title)
}
#let entry(cell) = table.cell(fill: shade(cell), face(cell))
#let side(column) = if column.in_grid { center } else if column.numeric { right } else { left }

#let band(part, indexes, widths, upright, room) = {
  let pick(row) = indexes.map(index => row.at(index))
  let spare = (room - pick(widths).sum()) / indexes.len()
  table(
    columns: pick(widths).map(width => width + calc.max(0pt, calc.min(spare, 2 * size))),
    inset: (x: pad, y: if part.grid { 0.33 } else { 0.5 } * size),
    stroke: rule,
    align: pick(part.columns).map(column => side(column) + horizon),
    table.header(..pick(part.columns).map(column => head(column, upright)), table.hline(stroke: 1pt)),
    ..part.rows.map(row => pick(row).map(entry)).flatten(),
    ..if part.totals != () { (table.hline(stroke: 1pt),) },
    ..part.totals.map(row => pick(row).map(entry)).flatten(),
  )
}

#let legend(part) = part.legend.map(((symbol, meaning)) => box[
  #box(fill: shade(symbol), outset: 2pt, face(symbol))#h(0.5em)#symbol.at("level", default: none) #meaning
]).join(h(1.4em))

#let section(part, room, titled) = {
  if part.starts_page { pagebreak(weak: true) }
  if titled { heading(level: 2, part.title) }
  if part.legend != () and part.rows != () { block(sticky: true, par(leading: 0.8em, legend(part))) }
  if part.rows == () { par(part.if_empty) } else {
    let (widths, upright) = wishes(part.columns, part.grid)
    let widths = squeezed(widths, room)
    let runs = bands(part.row_headers, widths, room)
    for (number, run) in runs.enumerate(start: 1) {
      if number > 1 and part.rows.len() > 12 { pagebreak(weak: true) }
      if runs.len() > 1 { block(sticky: true, emph[#part.title, part #number of #runs.len()]) }
      block(
        breakable: part.rows.len() > 6 or not part.grid,
        band(part, range(part.row_headers) + run, widths, upright, room),
      )
    }
  }
  for note in part.notes { par(note) }
}

#show heading.where(level: 1): set text(size: 2.1 * size)
#show heading.where(level: 2): set text(size: 1.3 * size)
#show heading.where(level: 2): set block(above: 1.8em, below: 0.8em)
#set table.cell(breakable: false)

#context {
  let (short, long) = (a4: (210mm, 297mm), a3: (297mm, 420mm), letter: (8.5in, 11in)).at(report.paper)
  let flipped = report.tables.any(part => {
    part.rows != () and squeezed(wishes(part.columns, part.grid).widths, short - 2 * margin).sum() > short - 2 * margin
  })
  let (width, height) = if flipped { (long, short) } else { (short, long) }
  set page(width: width, height: height, margin: (rest: margin, bottom: 16mm), footer: context {
    set text(size: 0.9 * size)
    grid(columns: (1fr, auto), column-gutter: 2em, [#report.title · #report.byline],
      [Page #counter(page).display("1 of 1", both: true)])
  })
  heading(level: 1, report.title)
  par(report.byline)
  if report.lead != "" { par(text(size: 1.25 * size, report.lead)) }
  if report.missing_fonts != () {
    block(stroke: 1pt, inset: 0.6em)[
      Some characters print as boxes because the server has no font for them. Ask its
      administrator to install #report.missing_fonts.join(", ", last: " and "), or print the workbook.
    ]
  }
  for part in report.tables { section(part, width - 2 * margin, part.title not in ("", report.title)) }
  if report.notes != () { v(1em) }
  for note in report.notes { par(note) }
}
