//! From tables to a problem: find the header, read each row, check the whole.

mod axes;
mod cells;
mod chain_columns;
mod chain_days;
mod draft;
mod earlier;
mod following;
mod headers;
mod ids;
mod kind;
mod layout;
mod left_out;
mod locate;
mod mend;
mod outlier;
mod preview;
mod refills;
mod rows;
mod spans;
mod starter;
mod times;

pub use preview::{ColumnKey, ColumnPreview, Imported, RowPreview, TablePreview};

use super::{
    File, Finding, ImportOptions,
    TableKind::{self, Centers, Distances, Fields, Machines, Settings, Skip, Stations},
    finding::Report,
    read::{self, Contents},
    table::{Cell, Row, Table},
    value::Day,
};
use crate::model::{Problem, limits};
use crate::say;
use cells::Sources;
use draft::Draft;
use layout::Layout;
use rows::{Context, Item};
use serde_json::{Value, json};
use times::Window;

/// Reads fields, centers, stations and machines from files of any supported format.
///
/// Each list that the files hold replaces that of `base`; a whole problem replaces all of it. The result may lack
/// centers or machines, unless `options.starter` adds them.
pub fn import(files: &[File], options: &ImportOptions, base: Option<&Problem>) -> Imported {
    let mut import =
        Import { options, report: Report::default(), bad_rows: Vec::new(), result: Imported::default() };
    match read::read(files, options) {
        Ok(mut contents) => {
            let mended = mend::mend(&mut contents.tables, options);
            if let Err(error) = mended.and_then(|()| import.run(&contents, base)) {
                import.report.errors.push(error);
            }
        }
        Err(errors) => import.report.errors = errors,
    }
    let Import { mut report, mut bad_rows, mut result, .. } = import;
    bad_rows.sort_by(|a, b| (&a.table, a.row).cmp(&(&b.table, b.row)));
    result.can_skip = report.errors.is_empty() && !bad_rows.is_empty();
    if options.skip_bad_rows && result.can_skip {
        report.notes.extend(bad_rows.drain(..).map(|error| Finding { code: "bad-row", ..error }));
    }
    report.errors.extend(bad_rows);
    let problem = result.problem.filter(|_| report.errors.is_empty());
    Imported { problem, errors: report.errors, notes: report.notes, ..result }
}

struct Import<'a> {
    options: &'a ImportOptions,
    report: Report,
    /// Errors that spoil one row each.
    bad_rows: Vec<Finding>,
    result: Imported,
}

impl Import<'_> {
    fn run(&mut self, contents: &Contents, base: Option<&Problem>) -> Result<(), Finding> {
        self.report.notes.clone_from(&contents.notes);
        let mut layouts = self.lay_out(&contents.tables, base)?;
        let sources = self.sources(&layouts, base)?;
        let units: Vec<_> = sources
            .iter()
            .map(|sources| sources.all.iter().map(|source| source.unit).collect::<Vec<_>>())
            .collect();
        let read = if self.report.errors.is_empty() {
            self.assemble(contents, &layouts, &sources, base)
        } else {
            Ok(())
        };
        // The preview shows the units that were settled on.
        let is_read = |layout: &&mut Layout| !matches!(layout.kind, Skip | Distances);
        for (layout, units) in layouts.iter_mut().filter(is_read).zip(units) {
            layout.columns.iter_mut().zip(units).for_each(|(column, unit)| column.unit = unit);
        }
        let findings = || self.report.errors.iter().chain(&self.bad_rows).chain(&self.report.notes);
        let preview = |layout| TablePreview::new(layout, self.options, findings());
        self.result.tables = layouts.iter().map(preview).collect();
        read
    }

    fn lay_out<'t>(
        &mut self,
        tables: &'t [Table],
        base: Option<&Problem>,
    ) -> Result<Vec<Layout<'t>>, Finding> {
        let mut layouts = Vec::new();
        let kinds = kind::kinds(tables, self.options, base, &mut self.report.notes)?;
        for (table, &kind) in tables.iter().zip(&kinds) {
            let is_wanted = self.options.only.is_none_or(|only| kind == only);
            let choices = self.options.choices_for(table);
            let mut layout = Layout::guess(table, if is_wanted { kind } else { Skip }, choices.header_row);
            let mut report = Report::default();
            if kind == Skip && self.options.sheet.is_none() && choices.kind.is_none() {
                report.notes.push(Finding::new(
                    "table-unread",
                    say!("Not read: it is hidden, or does not look like fields, centers or machines."),
                ));
            } else if layout.kind != Skip {
                report.errors.extend(table.fault.clone().into_iter().chain(layout.choose(choices).err()));
                report.notes.extend(table.notes.iter().cloned());
            }
            if !matches!(layout.kind, Skip | Distances) {
                // An exported workbook's rows are what they are, however odd.
                let skipped =
                    if kinds.contains(&Settings) { Vec::new() } else { layout.leave_out_remarks(choices) };
                report.notes.extend(layout.omissions().chain(layout.guesses(choices)).chain(skipped));
                report.notes.extend(layout.doubts(choices));
                // A choice of rows for all tables speaks of the fields, and not of the yards beside them.
                if kind == self.options.only.unwrap_or(Fields)
                    || self.options.tables.contains_key(&table.name)
                {
                    match layout.keep_chosen(choices) {
                        Ok(note) => report.notes.extend(note),
                        Err(error) => report.errors.push(error),
                    }
                }
                report.notes.extend(layout.hidden_rows());
            }
            if layout.kind != Skip && layouts.iter().any(|other: &Layout| other.kind == kind) {
                report.notes.push(Finding::new("tables-joined", say!("Its rows were added to those of the table before it. If they do not belong, read one sheet or layer alone.")));
            }
            self.report.add(report, &table.name);
            layouts.push(layout);
        }
        Ok(layouts)
    }

    fn sources<'t>(
        &mut self,
        layouts: &'t [Layout<'t>],
        base: Option<&Problem>,
    ) -> Result<Vec<Sources<'t>>, Finding> {
        let own = base.filter(|_| self.options.append).and_then(|base| base.first_day.as_deref());
        let first_day = self.options.first_day.as_deref().or(own).and_then(Day::parse);
        let mut all = Vec::new();
        for layout in layouts
            .iter()
            .filter(|layout| !matches!(layout.kind, Skip | Distances) && layout.table.fault.is_none())
        {
            let mut report = Report::default();
            let mut sources = Sources::new(layout, self.options.choices_for(layout.table), first_day)
                .map_err(|error| error.in_table(&layout.table.name))?;
            sources.infer_units(&mut report);
            self.report.add(report, &layout.table.name);
            all.push(sources);
        }
        refills::check_units(&all, &mut self.report);
        Ok(all)
    }

    fn assemble<'t>(
        &mut self,
        contents: &Contents,
        layouts: &[Layout],
        sources: &[Sources<'t>],
        base: Option<&Problem>,
    ) -> Result<(), Finding> {
        let of_kind = |kind| sources.iter().filter(move |sources| sources.layout.kind == kind);
        let whole = contents.problem.as_ref().filter(|problem| {
            self.options.only.is_none() && !problem.machines.is_empty() && !problem.centers.is_empty()
        });
        let mut draft = Draft::new(whole.or(base));
        let mut context = Context { is_own_export: of_kind(Settings).next().is_some(), ..Context::default() };
        if let Some(settings) = of_kind(Settings).next() {
            draft = Draft::new(None);
            let row = self.read_table(settings, context, &mut draft)?.pop();
            draft.settings = row.and_then(|row| row.json.as_object().cloned()).unwrap_or_default();
        }
        if whole.is_some() || context.is_own_export {
            self.result.kinds = vec![Settings, Centers, Machines, Fields];
        }

        let mut parts = Draft::new(contents.problem.as_ref().filter(|_| whole.is_none()));
        let is_given = |kind: &TableKind| {
            // The template's sheet of stations may be left empty.
            let counts = |sources: &Sources| *kind != Stations || !sources.layout.rows.is_empty();
            self.options.only.is_none_or(|only| only == *kind)
                && (of_kind(*kind).any(counts) || !parts.list(*kind).is_empty())
        };
        let kinds: Vec<_> = TableKind::LISTS.into_iter().filter(is_given).collect();
        kinds.iter().for_each(|&kind| draft.open(kind, self.options.append, &mut self.report.notes));
        context.first_day = self.calendar(
            &of_kind(Fields).flat_map(Window::days).collect::<Vec<_>>(),
            context.is_own_export,
            &mut draft,
        )?;

        let mut count = 0;
        for &kind in &kinds {
            let mut items = std::mem::take(parts.list(kind));
            if let Some(coordinates) = parts.coordinates.filter(|_| kind != Machines && !items.is_empty()) {
                draft.locate(coordinates)?;
            }
            for sources in of_kind(kind) {
                context.coordinates = draft.coordinates;
                context.middle = outlier::median(
                    &draft.list(Centers).iter().filter_map(Item::location).collect::<Vec<_>>(),
                );
                items.extend(self.read_table(sources, context, &mut draft)?);
            }
            count += items.len();
            draft.list(kind).extend(items);
            self.bad_rows.extend(draft.identify(kind, &mut self.report.notes));
        }
        if !self.result.kinds.is_empty() {
            self.result.kinds.extend(Some(Stations).filter(|&kind| !draft.items(kind).is_empty()));
        } else {
            self.result.kinds = kinds;
            if count == 0 && (self.bad_rows.is_empty() || self.options.skip_bad_rows) {
                let error = Finding::new("empty", say!("There are no rows to import."));
                return Err(error.in_table(contents.tables.first().map_or("", |table| &table.name)));
            }
        }
        self.bad_rows.extend(draft.link_centers(self.options.starter.is_some()));
        draft.link_stations();
        let has_added = draft.add_following(&mut self.report.notes);
        draft.link_orders(layouts, &mut self.bad_rows, &mut self.report.notes);
        let has_links =
            draft.items(Fields).iter().any(|item| item.origin.is_some() && item.earlier().is_some());
        if !context.is_own_export {
            draft.link_operations();
            self.report.notes.extend(draft.unused_stations());
            // Added orders do not change how the others are shown.
            let is_whole_list = !self.options.append || base.is_none_or(|base| base.fields.is_empty());
            let unit = of_kind(Fields)
                .find_map(Sources::area_unit)
                .filter(|_| self.options.keep_area_unit && is_whole_list);
            if let Some(unit) = unit.filter(|unit| matches!(unit.name, "mu" | "acre")) {
                draft.settings.insert("areaUnit".into(), json!(unit.name));
            }
        }
        for layout in layouts.iter().filter(|layout| layout.kind == Distances) {
            let table = crate::model::Table::of_sheet(&layout.table.title).unwrap_or(crate::model::Table::Km);
            draft.settings.insert(table.key().into(), matrix(layout.table));
        }
        if has_added {
            draft.widen_tables();
        }
        self.result.problem = draft.finish(&mut self.bad_rows, &mut self.report);
        if let Some(problem) = &mut self.result.problem
            && (has_added || has_links && !context.is_own_export)
            && (self.options.starter.is_none() || !problem.machines.is_empty())
        {
            self.report.notes.extend(chain_days::make_room(problem));
        }
        if let Some((problem, starter)) = self.result.problem.as_mut().zip(self.options.starter.as_ref()) {
            self.result.starter = starter.add_to(problem, &mut self.report.notes);
            self.report.errors.extend(problem.validate().into_iter().map(Finding::from));
        }
        Ok(())
    }

    fn read_table<'t>(
        &mut self,
        sources: &Sources<'t>,
        context: Context,
        draft: &mut Draft,
    ) -> Result<Vec<Item<'t>>, Finding> {
        let table = sources.layout.table;
        let place = |finding: Finding| finding.in_table(&table.name);
        let mut notes = Vec::new();
        let reading = rows::read(sources, self.options.choices_for(table), context, &mut notes);
        self.report.notes.extend(notes.into_iter().map(place));
        let reading = reading.map_err(place)?;
        if let Some(coordinates) = reading.coordinates.filter(|_| !reading.items.is_empty()) {
            draft.locate(coordinates).map_err(place)?;
        }
        self.bad_rows.extend(reading.bad_rows.into_iter().map(place));
        Ok(reading.items)
    }

    /// Sets the first day and the number of days from the fields' dates, and returns the first day.
    fn calendar(&self, dates: &[Day], keeps_own: bool, draft: &mut Draft) -> Result<Option<Day>, Finding> {
        let chosen = self
            .options
            .first_day
            .as_deref()
            .map(|text| Day::parse(text).ok_or_else(|| times::no_date(text)))
            .transpose()?;
        let own = draft.settings.get("firstDay").and_then(Value::as_str).and_then(Day::parse);
        let first =
            chosen.or(own.filter(|_| keeps_own || self.options.append)).or(dates.iter().min().copied());
        if let Some(first) = first.filter(|_| first != own) {
            draft.settings.insert("firstDay".into(), json!(first.to_string()));
        }
        if let Some((first, last)) = first.zip(dates.iter().max()) {
            let needed = f64::from(last.0 - first.0 + 1).min(limits::MAX_DAYS.into());
            if needed > draft.settings.get("days").and_then(Value::as_f64).unwrap_or(1.0) {
                draft.settings.insert("days".into(), json!(needed));
            }
        }
        Ok(first)
    }
}

/// A road table of an exported workbook, less its row and column of ids. The problem's rules check it.
fn matrix(table: &Table) -> Value {
    let value = |cell: &Cell| match cell {
        Cell::Number(km) => json!(km),
        other => json!(other.text()),
    };
    table
        .rows
        .iter()
        .skip(1)
        .map(|row: &Row| row.cells.iter().skip(1).map(value).collect::<Value>())
        .collect()
}
