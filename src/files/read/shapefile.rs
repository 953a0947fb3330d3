//! An ESRI shapefile: shapes in `.shp`, attributes in `.dbf`, the projection in `.prj`, the encoding in `.cpg`.

use super::{
    dbf::Dbf,
    encoding::{self, Charset},
    split_name,
};
use crate::files::{
    File, Finding, ImportOptions,
    finding::damaged,
    place::{Point, Shape},
    table::{Cell, MAX_ROWS, Table, too_many_rows},
};
use crate::say;
use shapefile::{PolygonRing, ShapeReader, record::traits::HasXY};
use std::io::Cursor;

/// The index in `.shx` starts with the same header; its first entry is an offset where a shape's number would be.
pub fn is_shp(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0, 0, 0x27, 0x0a]) && bytes.get(100..104) != Some(&[0, 0, 0, 50])
}

pub fn read(file: &File, files: &[File], options: &ImportOptions) -> Result<Table, Finding> {
    let stem = split_name(&file.name).0;
    let part = |extension: &str| {
        let name = format!("{stem}.{extension}").to_lowercase();
        files.iter().find(|file| file.name.to_lowercase() == name).map(|file| file.bytes.as_slice())
    };
    let text = |extension| {
        let (text, _) = encoding::decode(part(extension)?, None).ok()?;
        Some(text.trim_matches(|letter: char| letter <= ' ').to_string()).filter(|text| !text.is_empty())
    };
    let charset = match &options.encoding {
        Some(label) => Some(Charset::from_option(label)?),
        None => text("cpg").or_else(|| text("cst")).and_then(|label| Charset::from_label(&label)),
    };
    let dbf = part("dbf").map(|bytes| Dbf::open(bytes, charset)).transpose()?;
    let mut table = Table::layer(&file.name, dbf.iter().flat_map(Dbf::headers));
    table.crs = text("prj");
    match &dbf {
        Some(dbf) if dbf.count > MAX_ROWS => table.fault = Some(too_many_rows()),
        Some(dbf) => table.notes.extend(dbf.rank.clone()),
        None => table
            .notes
            .push(Finding::new("no-dbf", say!("There is no .dbf file, so the shapes have no ids or names."))),
    }
    if table.fault.is_some() {
        return Ok(table);
    }

    let source = Cursor::new(file.bytes.as_slice());
    let reader = match part("shx") {
        Some(index) => ShapeReader::with_shx(source, Cursor::new(index)),
        None => ShapeReader::new(source),
    };
    let mut count = 0;
    for shape in reader.map_err(damaged)?.iter_shapes() {
        count += 1;
        let shape = to_shape(shape.map_err(|error| damaged(error).in_row(count))?);
        let Some(cells) = dbf.as_ref().map_or(Some(Vec::new()), |dbf| dbf.record(count as usize - 1)) else {
            table.notes.push(
                Finding::new("row-skipped", say!("Left out: the record is marked as deleted.")).in_row(count),
            );
            continue;
        };
        if !table.push(count, [Cell::from(shape)].into_iter().chain(cells).collect()) {
            return Ok(table);
        }
    }
    match dbf {
        Some(dbf) if dbf.count != count as usize => Err(Finding::new(
            "damaged",
            say!(
                "The .shp file has {shapes} shapes, but the .dbf file has {records} records. Export the layer again.",
                shapes = count,
                records = dbf.count
            ),
        )),
        _ => Ok(table),
    }
}

fn to_shape(shape: shapefile::Shape) -> Shape {
    use shapefile::Shape as Stored;
    fn points(points: &[impl HasXY]) -> Vec<Point> {
        points.iter().map(|point| [point.x(), point.y()]).collect()
    }
    fn spots(spots: &[impl HasXY]) -> Shape {
        Shape { points: points(spots), ..Shape::default() }
    }
    fn rings(rings: &[PolygonRing<impl HasXY>]) -> Shape {
        Shape::from_rings(rings.iter().map(|ring| points(ring.points())).collect())
    }
    fn lines(lines: &[Vec<impl HasXY>]) -> Shape {
        let mut shape = Shape::default();
        lines.iter().for_each(|line| shape.add_line(points(line)));
        shape
    }
    match shape {
        Stored::Point(point) => spots(&[point]),
        Stored::PointM(point) => spots(&[point]),
        Stored::PointZ(point) => spots(&[point]),
        Stored::Multipoint(many) => spots(many.points()),
        Stored::MultipointM(many) => spots(many.points()),
        Stored::MultipointZ(many) => spots(many.points()),
        Stored::Polygon(polygon) => rings(polygon.rings()),
        Stored::PolygonM(polygon) => rings(polygon.rings()),
        Stored::PolygonZ(polygon) => rings(polygon.rings()),
        Stored::Polyline(line) => lines(line.parts()),
        Stored::PolylineM(line) => lines(line.parts()),
        Stored::PolylineZ(line) => lines(line.parts()),
        Stored::NullShape | Stored::Multipatch(_) => Shape::default(),
    }
}
