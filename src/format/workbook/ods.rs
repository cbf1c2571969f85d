//! The sheets of an `.ods` workbook. A cell can say that it repeats, and `calamine` lays out even the
//! empty ones in full, so this reads the XML itself.

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use super::archive::Calculation;
use super::ods_styles::{Style, Styles};
use super::sheet::{Allowance, CellContent, Collector, Sheet};
use super::unseen::{ALL, HidingCause};
use super::{attribute, damaged, sheet_place};
use crate::base::Diagnosed;
use crate::format::table::Grid;
use crate::format::text::{has_digit, trim};

/// No spreadsheet has more rows or columns. It keeps sums of repeats from overflowing.
const MAX_POSITION: usize = 1 << 30;

type Xml<'a> = Reader<&'a [u8]>;

fn repeats(tag: &BytesStart, name: &str) -> Diagnosed<usize> {
    let count = attribute(tag, name)?
        .map_or(Ok(1), |count| count.parse::<u64>())
        .map_err(damaged)?;
    Ok(count.min(MAX_POSITION as u64) as usize)
}

/// By hand, by a closed group or by a filter.
fn is_hidden(tag: &BytesStart) -> Diagnosed<bool> {
    Ok(attribute(tag, "table:visibility")?.is_some_and(|state| state != "visible"))
}

/// The end of the file is a fault here.
fn next<'a>(xml: &mut Xml<'a>) -> Diagnosed<Event<'a>> {
    match xml.read_event().map_err(damaged)? {
        Event::Eof => Err(damaged("it ends inside a sheet")),
        event => Ok(event),
    }
}

fn skip(xml: &mut Xml, tag: &BytesStart) -> Diagnosed<()> {
    xml.read_to_end(tag.name()).map_err(damaged)?;
    Ok(())
}

pub(super) fn sheets(
    file: &str,
    content: &[u8],
    calculation: Calculation,
    allowance: &mut Allowance,
) -> Diagnosed<Vec<Sheet>> {
    let mut xml = Reader::from_reader(content);
    xml.config_mut().expand_empty_elements = true;
    let mut styles = Styles::default();
    let mut sheets = Vec::new();

    while let Some(tag) = styles
        .next_sheet(&mut xml)
        .map_err(|error| error.at(file))?
    {
        let name = attribute(&tag, "table:name").map_err(|error| error.at(file))?;
        let name = name.unwrap_or_default();
        let style = styles
            .of(&tag, "table:style-name")
            .map_err(|error| error.at(file))?;
        let grid = if style.is_some_and(|style| style.hides_sheet) {
            skip(&mut xml, &tag).map(|()| None)
        } else {
            grid(&mut xml, &styles, calculation, allowance).map(Some)
        };
        let grid = grid.map_err(|error| error.at(sheet_place(file, &name)))?;
        sheets.push(Sheet { name, grid });
    }
    Ok(sheets)
}

fn grid(
    xml: &mut Xml,
    styles: &Styles,
    calculation: Calculation,
    allowance: &mut Allowance,
) -> Diagnosed<Grid> {
    let mut collector = Collector::new();
    let mut row = 0;
    let mut described_columns = 0;
    let mut column_styles = Vec::new();
    loop {
        match next(xml)? {
            Event::Start(tag) if tag.name().as_ref() == "table:table-column" => {
                let start = described_columns;
                described_columns =
                    (start + repeats(&tag, "table:number-columns-repeated")?).min(MAX_POSITION);
                column_styles.push(ColumnStyle {
                    end: described_columns,
                    style: styles.of(&tag, "table:default-cell-style-name")?,
                });
                if is_hidden(&tag)? {
                    collector
                        .unseen
                        .add(HidingCause::HiddenColumn, ALL, start..described_columns);
                }
            }
            Event::Start(tag) if tag.name().as_ref() == "table:table-row" => {
                allowance.monitor.poll()?;
                let end = (row + repeats(&tag, "table:number-rows-repeated")?).min(MAX_POSITION);
                let runs = filled_runs(xml, styles, &column_styles)?;
                if is_hidden(&tag)? {
                    collector.unseen.add(HidingCause::HiddenRow, row..end, ALL);
                }
                for run in &runs {
                    if let Some(cause) = run.hidden_by {
                        collector.unseen.add(cause, row..end, run.columns.clone());
                    }
                    if run.has_formula {
                        collector
                            .results
                            .add(row, run.columns.start, run.content.is_zero());
                    }
                }

                for row in (row..end).take_while(|_| !runs.is_empty()) {
                    for run in &runs {
                        for column in run.columns.clone() {
                            collector.push(row, column, &run.content, allowance)?;
                        }
                    }
                }
                row = end;
            }
            Event::Start(tag) if tag.name().as_ref() == "table:shapes" => skip(xml, &tag)?,
            Event::End(tag) if tag.name().as_ref() == "table:table" => {
                return collector.finish(calculation, allowance);
            }
            _ => {}
        }
    }
}

/// Neighbouring cells that hold the same.
struct RepeatedCells {
    columns: std::ops::Range<usize>,
    content: CellContent,
    hidden_by: Option<HidingCause>,
    has_formula: bool,
}

/// The style of the cells that name none, in the columns up to `end`.
struct ColumnStyle<'a> {
    end: usize,
    style: Option<&'a Style>,
}

/// Whether a cell's text has the colour of its background.
fn blends_in(
    cell: &BytesStart,
    column: usize,
    styles: &Styles,
    columns: &[ColumnStyle],
) -> Diagnosed<bool> {
    let style = match attribute(cell, "table:style-name")? {
        Some(_) => styles.of(cell, "table:style-name")?,
        None => {
            let place = columns.partition_point(|described| described.end <= column);
            columns.get(place).and_then(|described| described.style)
        }
    };
    Ok(style.is_some_and(Style::blends_in))
}

/// Reads to the end of a row.
fn filled_runs(
    xml: &mut Xml,
    styles: &Styles,
    column_styles: &[ColumnStyle],
) -> Diagnosed<Vec<RepeatedCells>> {
    let mut runs = Vec::new();
    let mut column = 0;
    loop {
        match next(xml)? {
            Event::Start(tag)
                if matches!(
                    tag.name().as_ref(),
                    "table:table-cell" | "table:covered-table-cell"
                ) =>
            {
                let end =
                    (column + repeats(&tag, "table:number-columns-repeated")?).min(MAX_POSITION);
                let shown = shown(xml, styles)?;
                if let Some(content) = content(&tag, &shown)?.filter(|_| end > column) {
                    let hidden_by = if tag.name().as_ref() == "table:covered-table-cell" {
                        Some(HidingCause::Merged)
                    } else {
                        let is_unseen = shown.lacks(&content)
                            || blends_in(&tag, column, styles, column_styles)?;
                        (is_unseen && content.is_payoff()).then_some(HidingCause::Format)
                    };
                    runs.push(RepeatedCells {
                        columns: column..end,
                        content,
                        hidden_by,
                        has_formula: attribute(&tag, "table:formula")?.is_some(),
                    });
                }
                column = end;
            }
            Event::Start(tag) => skip(xml, &tag)?,
            Event::End(_) => return Ok(runs),
            _ => {}
        }
    }
}

/// What a spreadsheet showed in a cell when it saved it. A library may save nothing.
struct Shown {
    text: String,
    /// Whether it has a superscript or a subscript.
    is_raised: bool,
}

impl Shown {
    /// Whether something was saved, and it has no digit. Many formats show 0 so, which misleads nobody.
    fn lacks(&self, content: &CellContent) -> bool {
        !self.text.is_empty() && !has_digit(&self.text) && !content.is_zero()
    }
}

/// Reads to the end of a cell.
fn shown(xml: &mut Xml, styles: &Styles) -> Diagnosed<Shown> {
    let mut text = String::new();
    let mut is_raised = false;
    let mut depth = 0;
    loop {
        match next(xml)? {
            // Comments and drawings are not the cell's own.
            Event::Start(tag) if !tag.name().as_ref().starts_with("text:") => skip(xml, &tag)?,
            Event::Start(tag) => {
                // A run of spaces counts as one, however many it claims.
                if matches!(
                    tag.name().as_ref(),
                    "text:p" | "text:s" | "text:tab" | "text:line-break"
                ) {
                    text.push(' ');
                }
                is_raised |= styles
                    .of(&tag, "text:style-name")?
                    .is_some_and(|style| style.is_raised);
                depth += 1;
            }
            Event::End(_) if depth == 0 => return Ok(Shown { text, is_raised }),
            Event::End(_) => depth -= 1,
            Event::Text(part) if depth > 0 => text += &part.xml10_content(),
            Event::CData(part) => text += &part.xml10_content(),
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(damaged)? {
                Some(character) => text.push(character),
                None => {
                    text += resolve_predefined_entity(&entity.xml10_content()).unwrap_or("\u{fffd}")
                }
            },
            _ => {}
        }
    }
}

/// `None` for an empty cell.
fn content(tag: &BytesStart, shown: &Shown) -> Diagnosed<Option<CellContent>> {
    let kind = attribute(tag, "office:value-type")?;
    if kind.as_deref() == Some("error")
        || attribute(tag, "calcext:value-type")?.as_deref() == Some("error")
    {
        return Ok(Some(CellContent::Error(trim(&shown.text).into())));
    }
    if matches!(kind.as_deref(), Some("date" | "time")) {
        return Ok(Some(CellContent::Date));
    }
    if let Some(truth) = attribute(tag, "office:boolean-value")? {
        return Ok(Some(CellContent::Text(truth)));
    }

    // A spreadsheet saves what it shows for a formula. A library that cannot calculate does not.
    let value = attribute(tag, "office:value")?.filter(|_| kind.as_deref() != Some("string"));
    let number = value
        .map(|value| value.trim().parse::<f64>())
        .transpose()
        .map_err(damaged)?;
    let text = attribute(tag, "office:string-value")?.unwrap_or_else(|| shown.text.clone());
    let is_placeholder = text.is_empty() && number.is_none_or(|number| number == 0.0);
    if is_placeholder && attribute(tag, "table:formula")?.is_some() {
        return Ok(Some(CellContent::Uncalculated));
    }

    Ok(match number {
        Some(number) => Some(CellContent::Number(number)),
        None if trim(&text).is_empty() => None,
        None => Some(CellContent::of_text(trim(&text).into(), shown.is_raised)),
    })
}
