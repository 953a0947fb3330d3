//! Units, by the words that headers and cells use for them.

use super::{compact, price::without_day, tidy, without_currency};

const MU: f64 = 1.0 / 15.0;
const ACRE: f64 = 0.404_685_642_24;
const MILE: f64 = 1.609_344;

#[derive(Debug, PartialEq)]
pub struct Unit {
    /// As options and the preview name it.
    pub name: &'static str,
    /// In the problem's own unit.
    pub size: f64,
    /// In compact form, and parted by spaces.
    words: &'static str,
}

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Area,
    Duration,
    /// A time of day written as a plain number.
    Time,
    Distance,
    Speed,
    WorkRate,
    Money,
    /// Money for one order or one night.
    Price,
    PricePerHour,
    /// For each day too, if it is a crop's loss.
    PricePerArea,
    Count,
    /// What a tank holds. The problem has no unit for it, so only an area is converted.
    Load,
    /// Not a unit, but chosen like one: which coordinate of a pair comes first.
    AxisOrder,
}

const fn unit(name: &'static str, size: f64, words: &'static str) -> Unit {
    Unit { name, size, words }
}

const MINUTES: Unit = unit("min", 1.0, "min mins minute minutes minuten minutos мин минут m 分 分钟");
const HOURS: Unit =
    unit("h", 60.0, "h hr hrs hour hours decimalhours std stunden heures horas ч час часов 时 小时");
const DAYS: Unit = unit("d", 1440.0, "d day days 天");

const HECTARES: Unit = unit("ha", 1.0, "ha hm2 hm hectare hectares hektar hectareas га гектар гектаров 公顷");
const MUS: Unit = unit("mu", MU, "mu 亩 市亩 亩数 畝");
const ACRES: Unit = unit("acre", ACRE, "ac acre acres 英亩");

static AREA: [Unit; 6] = [
    HECTARES,
    MUS,
    ACRES,
    unit("m2", 1e-4, "m2 sqm qm squaremeters squaremetres м2 квм 平方米 平米"),
    unit("km2", 100.0, "km2 sqkm 平方公里 平方千米"),
    unit("are", 0.01, "ar are ares 公亩"),
];
static DURATION: [Unit; 4] = [MINUTES, HOURS, unit("s", 1.0 / 60.0, "s sec secs seconds 秒"), DAYS];
static TIME: [Unit; 4] = [MINUTES, HOURS, DAYS, unit("hhmm", 1.0, "")];
static DISTANCE: [Unit; 3] = [
    unit("km", 1.0, "km kilometers kilometres км 公里 千米"),
    unit("m", 1e-3, "m meters metres 米"),
    unit("mi", MILE, "mi mile miles 英里"),
];
static SPEED: [Unit; 3] = [
    unit("km/h", 1.0, "kmh kph kmph kmhr kmperhour кмч 公里小时 千米小时 公里每小时 千米每小时 公里时"),
    unit("mph", MILE, "mph"),
    unit("m/s", 3.6, "ms 米秒"),
];
static WORK_RATE: [Unit; 3] = [
    unit("ha/h", 1.0, "hah hahr hahour haperh haperhour hm2h hastd гач 公顷小时 公顷每小时 公顷时"),
    unit("mu/h", MU, "muh muperh muperhour 亩小时 亩每小时 亩时 亩h"),
    unit("acre/h", ACRE, "ach achr acreh acresh acreshr acreshour acresperhour"),
];
static MONEY: [Unit; 1] = [unit("", 1.0, "eur usd cny rmb gbp yuan 元 km perkm 元公里 元km")];
static PRICE: [Unit; 1] = [unit("", 1.0, "pernight per晚 per夜")];
static PRICE_PER_HOUR: [Unit; 1] = [unit("", 1.0, "perh perhr perhour per小时 per时")];
static PRICE_PER_AREA: [Unit; 3] = [
    unit("per ha", 1.0, "perha perhectare perhm2 per公顷"),
    unit("per mu", 15.0, "permu per亩"),
    unit("per acre", 1.0 / ACRE, "perac peracre per英亩"),
];
static COUNT: [Unit; 1] = [unit("", 1.0, "units pcs 台 辆 个")];
static LOAD: [Unit; 11] = [
    unit("l", 1.0, "l ltr liter liters litre litres 升 公升"),
    unit("m³", 1.0, "m3 m³ cbm 立方米 立方 方"),
    unit("gal", 1.0, "gal gallon gallons"),
    unit("kg", 1.0, "kg kilograms 千克 公斤"),
    unit("t", 1.0, "t ton tons tonne tonnes 吨"),
    unit("lb", 1.0, "lb lbs pounds"),
    unit("bu", 1.0, "bu bushels"),
    unit("斤", 1.0, "斤"),
    HECTARES,
    MUS,
    ACRES,
];
static AXIS_ORDER: [Unit; 2] = [
    unit("lon,lat", 1.0, "lonlat lnglat longlat longitudelatitude xy 经纬度 经度纬度"),
    unit("lat,lon", 1.0, "latlon latlng latlong latitudelongitude yx 纬度经度"),
];

impl Measure {
    /// The problem's own unit comes first.
    pub fn units(self) -> &'static [Unit] {
        match self {
            Self::Area => &AREA,
            Self::Duration => &DURATION,
            Self::Time => &TIME,
            Self::Distance => &DISTANCE,
            Self::Speed => &SPEED,
            Self::WorkRate => &WORK_RATE,
            Self::Money => &MONEY,
            Self::Price => &PRICE,
            Self::PricePerHour => &PRICE_PER_HOUR,
            Self::PricePerArea => &PRICE_PER_AREA,
            Self::Count => &COUNT,
            Self::Load => &LOAD,
            Self::AxisOrder => &AXIS_ORDER,
        }
    }

    /// The names to choose from.
    pub fn unit_names(self) -> Vec<&'static str> {
        self.units().iter().map(|unit| unit.name).filter(|name| !name.is_empty()).collect()
    }

    /// The unit that a header or a cell names, given in compact form.
    pub fn written(self, word: &str) -> Option<&'static Unit> {
        let word = ["in", "单位"].iter().find_map(|lead| word.strip_prefix(lead)).unwrap_or(word);
        let word = if self == Self::PricePerArea { without_day(word) } else { word };
        self.units().iter().find(|unit| unit.words.split_whitespace().any(|known| known == word))
    }

    /// Its unit for those who count areas in `area`, such as `mu/h` for `mu`. None if it has nothing to do with areas.
    pub fn for_areas_in(self, area: &str) -> Option<&'static Unit> {
        match self {
            Self::Area | Self::PricePerArea => self.named(area),
            Self::WorkRate => self.named(&format!("{area}/h")),
            _ => None,
        }
    }

    /// Whether its units are named [`without_currency`].
    pub fn is_price(self) -> bool {
        matches!(self, Self::Price | Self::PricePerHour | Self::PricePerArea)
    }

    /// The unit that an option names.
    pub fn named(self, name: &str) -> Option<&'static Unit> {
        if self.is_price() {
            return self.written(&format!("per{}", without_currency(name).trim_start_matches("per")));
        }
        self.units().iter().find(|unit| unit.name == name).or_else(|| self.written(&compact(name)))
    }
}

impl Unit {
    /// The number that [`convert`](Self::convert) turns into exactly this value, if there is one.
    pub fn exactly(&self, value: f64) -> Option<f64> {
        let with_digits = |digits| format!("{:.digits$e}", value / self.size).parse().ok();
        (0..17).filter_map(with_digits).find(|&number| self.convert(number) == value)
    }

    pub fn convert(&self, number: f64) -> f64 {
        if self.size == 1.0 { number } else { tidy(number * self.size) }
    }
}
