//! Where each row lies.

use super::{
    cells::{Source, Sources},
    outlier,
};
use crate::say;
use crate::{
    files::{
        Finding, TableChoices,
        finding::excerpt,
        place::{Crs, Point, Shape},
        table::{Cell, Row},
        value::{self, compact, plain},
    },
    model::Coordinates,
};

/// No plan in km is this wide, and no national grid in metres this small.
const LARGEST_PLANAR_KM: f64 = 10_000.0;

/// Reads the places of one table.
pub struct Locator<'a> {
    sources: &'a Sources<'a>,
    pub crs: Crs,
    swap: bool,
    /// Whether a pair in one cell has its latitude first, if that is known.
    latitude_first: Option<bool>,
}

/// A row's place, in the problem's coordinates.
pub struct Place {
    pub location: Point,
    pub shape: Shape,
}

pub fn is_location(text: &str) -> bool {
    value::angle_pair(&plain(text)).is_some() || Shape::from_text(text).is_some()
}

impl<'a> Locator<'a> {
    /// `known` is what the rest of the problem says of its coordinates.
    pub fn new(
        sources: &'a Sources<'a>,
        choices: &TableChoices,
        known: Option<Coordinates>,
        notes: &mut Vec<Finding>,
    ) -> Result<Self, Finding> {
        let layout = sources.layout;
        let mut locator = Self { sources, crs: Crs::Wgs84, swap: choices.swap, latitude_first: None };
        if let Some(source) = sources.get("location") {
            let pairs =
                || layout.rows.iter().filter_map(|row| value::angle_pair(&plain(&source.cell(row).text())));
            let longitude_at = (0..2).find(|&at| pairs().any(|pair| pair[at].0.abs() > 90.0));
            locator.latitude_first =
                source.unit.map(|unit| unit.name == "lat,lon").or(longitude_at.map(|at| at == 1));
        }
        let srid = || {
            let first = sources.get("boundary")?.cell(layout.rows.first()?).text().to_uppercase();
            Some(first.strip_prefix("SRID=")?.split_once(';')?.0.to_string())
        };
        let is_shifted = |header: &String| {
            ["gcj", "bd09", "高德", "百度", "火星"].iter().any(|word| compact(header).contains(word))
        };
        if let Some(name) = choices.crs.clone().or_else(|| layout.table.crs.clone()).or_else(srid) {
            let (crs, note) = Crs::parse(&name)?;
            locator.crs = crs;
            notes.extend(note);
        } else if let Some(x) = sources.get("x") {
            locator.crs = locator.guess_for_xy(x, known, notes)?;
        } else if let Some(header) = layout.headers.iter().find(|header| is_shifted(header)) {
            let note = Finding::new(
                "crs",
                say!("GCJ-02 and BD-09 coordinates are converted only if you choose that coordinate system."),
            );
            notes.push(note.in_column(header));
        }
        Ok(locator)
    }

    /// X and Y may be km, degrees, or the metres of a projection.
    fn guess_for_xy(
        &self,
        x: &Source,
        known: Option<Coordinates>,
        notes: &mut Vec<Finding>,
    ) -> Result<Crs, Finding> {
        let rows = self.sources.layout.rows.iter();
        let points: Vec<_> = rows.filter_map(|row| Some((row.number, self.point(row).ok()??))).collect();
        let is_km = x.unit.is_some_and(|unit| unit.name == "km");
        if let Some((row, point)) =
            points.iter().find(|found| !is_km && found.1.iter().any(|at| at.abs() > LARGEST_PLANAR_KM))
        {
            return Err(x.point_to(projected(*point).in_row(*row)));
        }
        let precise = points.iter().filter(|found| found.1.iter().any(|&at| value::decimals(at, 3) != at));
        let looks_like_degrees = precise.count() * 2 > points.len()
            && points.iter().all(|found| {
                found.1.iter().all(|at| at.abs() <= 180.0) && outlier::distance(found.1, points[0].1) < 10.0
            });
        if x.unit.is_some() {
            Ok(Crs::Planar)
        } else if known.map_or(looks_like_degrees, |known| known == Coordinates::Wgs84) {
            notes.push(x.point_to(Finding::new("crs", say!("X and Y were read as longitude and latitude. If they are not, choose the coordinate system."))));
            Ok(Crs::Wgs84)
        } else {
            notes.push(x.point_to(Finding::new(
                "crs",
                say!("X and Y were read as km on a plane. If they are not, choose the coordinate system."),
            )));
            Ok(Crs::Planar)
        }
    }

    /// Names the column that gives the place.
    pub fn point_to(&self, finding: Finding) -> Finding {
        match ["latitude", "x", "location", "boundary"].iter().find_map(|key| self.sources.get(key)) {
            Some(source) => source.point_to(finding),
            None => finding,
        }
    }

    pub fn place(&self, row: &Row) -> Result<Place, Finding> {
        let mut shape = Shape::default();
        if let Some(source) = self.sources.get("boundary") {
            shape = read_shape(source, row)?;
            for point in shape.points_mut() {
                *point = self.convert(*point).map_err(|error| source.point_to(error))?;
            }
        }

        let location = match self.point(row)? {
            // Columns headed longitude and latitude stay degrees beside a projected boundary.
            Some(point)
                if self.crs.is_projected()
                    && is_on_globe(point)
                    && self.sources.get("longitude").is_some() =>
            {
                Some(point)
            }
            Some(point) => Some(self.convert(point).map_err(|error| self.point_to(error))?),
            None if shape.polygons.is_empty() => shape.location(),
            None => shape.location().map(|point| point.map(|at| value::decimals(at, 8))),
        };
        let missing = || {
            self.point_to(Finding::new(
                "missing",
                say!("The row has no location. Give it one, or delete the row."),
            ))
        };
        Ok(Place { location: location.ok_or_else(missing)?, shape })
    }

    /// The point as written.
    fn point(&self, row: &Row) -> Result<Option<Point>, Finding> {
        let pair = |keys: [&str; 2]| self.sources.get(keys[0]).zip(self.sources.get(keys[1]));
        let Some((x, y)) = pair(["longitude", "latitude"]).or_else(|| pair(["x", "y"])) else {
            return self
                .sources
                .get("location")
                .map_or(Ok(None), |source| self.point_in_one_cell(source, row));
        };
        let empty = |source: &Source| {
            source.point_to(Finding::new(
                "missing",
                say!("The cell is empty, but a place needs both of its coordinates."),
            ))
        };
        match (self.coordinate(x, row, 0)?, self.coordinate(y, row, 1)?) {
            (Some(x), Some(y)) => Ok(Some([x, y])),
            (None, None) => Ok(None),
            (None, _) => Err(empty(x)),
            (_, None) => Err(empty(y)),
        }
    }

    fn coordinate(&self, source: &Source, row: &Row, axis: usize) -> Result<Option<f64>, Finding> {
        let text = source.cell(row).text();
        let number = value::Numeral::parse(&plain(&text)).map(|numeral| (numeral.small(), None));
        match number.or_else(|| value::angle(&plain(&text))) {
            _ if text.is_empty() => Ok(None),
            // A projection has its own unit.
            _ if source.unit.is_some() && matches!(self.crs, Crs::Planar) => source.number(row),
            Some((_, Some(marked))) if (marked != axis) != self.swap => Err(source.point_to(Finding::new("swapped-coordinates", say!("“{text}” belongs in the other column: latitude and longitude are swapped. Correct them, or swap the coordinates.",
                text = excerpt(&text))))),
            Some((degrees, _)) => Ok(Some(degrees)),
            None => Err(source.point_to(no_coordinates(&text))),
        }
    }

    fn point_in_one_cell(&self, source: &Source, row: &Row) -> Result<Option<Point>, Finding> {
        let text = source.cell(row).text();
        let Some([first, second]) = value::angle_pair(&plain(&text)) else {
            return read_shape(source, row)
                .map(|shape| shape.location())
                .map_err(|_| source.point_to(no_coordinates(&text)));
        };
        let unless_degrees = (!self.crs.is_in_degrees()).then_some(false);
        match first.1.map(|axis| axis == 1).or(self.latitude_first).or(unless_degrees) {
            Some(true) => Ok(Some([second.0, first.0])),
            Some(false) => Ok(Some([first.0, second.0])),
            None => Err(source.point_to(Finding::new(
                "axis-order",
                say!(
                    "In “{text}”, the latitude or the longitude could come first. Choose their order.",
                    text = excerpt(&text)
                ),
            ))),
        }
    }

    fn convert(&self, [x, y]: Point) -> Result<Point, Finding> {
        let point = if self.swap { [y, x] } else { [x, y] };
        let outside = || {
            Finding::new(
                "outside-crs",
                say!(
                    "{x}, {y} is not a place in this coordinate system. Correct it, or choose the right system.",
                    x = x,
                    y = y
                ),
            )
        };
        if self.crs.is_in_degrees() && !is_on_globe(point) {
            return Err(match point {
                [x, y] if is_on_globe([y, x]) => Finding::new(
                    "swapped-coordinates",
                    say!(
                        "A latitude cannot be {latitude}, so latitude and longitude look swapped. Correct them, or swap the coordinates.",
                        latitude = y
                    ),
                ),
                _ if point.iter().all(|at| at.abs() > 360.0) => projected(point),
                _ => outside(),
            });
        }
        // Degrees read as metres would all land at the projection's origin.
        if self.crs.is_projected() && is_on_globe(point) {
            return Err(outside());
        }
        self.crs
            .convert(point)
            .filter(|converted| converted.iter().all(|at| at.is_finite()))
            .ok_or_else(outside)
    }
}

fn read_shape(source: &Source, row: &Row) -> Result<Shape, Finding> {
    match source.cell(row) {
        Cell::Empty => Ok(Shape::default()),
        Cell::Shape(shape) => Ok(*shape.clone()),
        cell => Shape::from_text(&cell.text()).ok_or_else(|| {
            source.point_to(Finding::new(
                "geometry",
                say!("“{text}” is not a point or a polygon that can be read.", text = excerpt(&cell.text())),
            ))
        }),
    }
}

fn is_on_globe([longitude, latitude]: Point) -> bool {
    longitude.abs() <= 180.0 && latitude.abs() <= 90.0
}

fn no_coordinates(text: &str) -> Finding {
    Finding::new(
        "coordinate",
        say!("“{text}” is not a coordinate. Write it as 30.41873 or 30°25′07″N.", text = excerpt(text)),
    )
}

fn projected([x, y]: Point) -> Finding {
    Finding::new(
        "projected-coordinates",
        say!(
            "{x}, {y} look like projected coordinates, but the file names no projection. Give its coordinate system as an EPSG code, or add its .prj file.",
            x = x,
            y = y
        ),
    )
}
