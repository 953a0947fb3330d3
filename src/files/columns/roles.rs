//! The columns that a table can have, and the headers that people give them.

use super::languages;
use crate::files::{
    TableKind::{self, Centers, Fields, Machines, Settings, Stations},
    value::{
        Measure::{
            self, Area, Count, Distance, Duration, Load, Money, Price, PricePerArea, PricePerHour, Speed,
            WorkRate,
        },
        compact,
    },
};
use Holds::{Json, List, Number, Text, Time, Window};

/// What a column means.
#[derive(Debug)]
pub struct Role {
    /// As options and the preview name it.
    pub key: &'static str,
    pub kinds: &'static [TableKind],
    pub holds: Holds,
    /// Its place in the problem's JSON, below the item. Empty if it has none of its own.
    pub target: &'static str,
    /// The header that we write, in English and Chinese.
    pub names: [&'static str; 2],
    /// Other headers in compact form, parted by spaces, the surest first. Those after `?` count in spreadsheets only:
    /// in a parcel register, a start or a code means something else.
    pub words: &'static str,
}

/// What a column's cells hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holds {
    Text,
    List,
    Status,
    Number(Measure),
    Time,
    Window,
    /// One span of each day's clock.
    Hours,
    /// Any number of such spans.
    Breaks,
    Outages,
    YesNo,
    Date,
    Degrees,
    Location,
    Shape,
    Json,
}

const fn role(
    key: &'static str,
    kinds: &'static [TableKind],
    holds: Holds,
    target: &'static str,
    names: [&'static str; 2],
    words: &'static str,
) -> Role {
    Role { key, kinds, holds, target, names, words }
}

const PLACES: &[TableKind] = &[Fields, Centers, Stations];
const FIELDS: &[TableKind] = &[Fields];
const MACHINES: &[TableKind] = &[Machines];
const SETTINGS: &[TableKind] = &[Settings];

/// In the order of an exported workbook's columns.
#[rustfmt::skip]
pub static ROLES: &[Role] = &[
    role("id", &[Fields, Centers, Machines, Stations], Text, "id", ["ID", "编号"],
        "no nr identifier 号 编码 ? code number num nummer key ref 代码 序号"),
    role("name", &[Fields, Centers, Machines, Stations, Settings], Text, "name", ["Name", "名称"],
        "title label 名 名字 ? model bezeichnung nom nombre naam 型号"),
    role("longitude", PLACES, Holds::Degrees, "location.0", ["Longitude", "经度"],
        "lon lng long 东经 經度 langengrad longitud"),
    role("latitude", PLACES, Holds::Degrees, "location.1", ["Latitude", "纬度"],
        "lat 北纬 緯度 breitengrad latitud"),
    role("x", PLACES, Number(Distance), "location.0", ["X", "X"], "easting east rechtswert 横坐标 东坐标"),
    role("y", PLACES, Number(Distance), "location.1", ["Y", "Y"], "northing north hochwert 纵坐标 北坐标"),
    role("location", PLACES, Holds::Location, "", ["Location", "位置"],
        "coordinates coords position gps point 坐标"),
    role("boundary", PLACES, Holds::Shape, "", ["Boundary", "边界"],
        "wkt geometry geom thegeom wktgeom geometrywkt polygon shape outline 几何"),
    role("area", FIELDS, Number(Area), "areaHa", ["Area", "面积"],
        "size acreage flache flaeche surface superficie oppervlakte 面積"),
    role("duration", FIELDS, Number(Duration), "durationMin", ["Duration", "作业时长"],
        "worktime workingtime servicetime operationtime 时长 工时 耗时 用时 ? dauer duree 作业时间"),
    role("earliest", FIELDS, Time, "earliest", ["Earliest", "最早时间"],
        "windowstart windowopen windowfrom notbefore 最早 时间窗开始 ? start from open opens ready begin firstday firstdate 开始 起始"),
    role("latest", FIELDS, Time, "latest", ["Latest", "最晚时间"],
        "windowend windowclose windowto deadline 最晚 最迟 时间窗结束 ? end to until close closes due finishdate finishtime lastday lastdate 结束 截止"),
    role("window", FIELDS, Window, "", ["Window", "时间窗"], "timewindow 时间窗口 时间段 时段 ? zeitfenster"),
    role("date", FIELDS, Holds::Date, "", ["Date", "日期"], "workdate 作业日期 ? day datum"),
    role("earliestDate", FIELDS, Holds::Date, "", ["Date of the earliest time", "最早时间的日期"], ""),
    role("latestDate", FIELDS, Holds::Date, "", ["Date of the latest time", "最晚时间的日期"], ""),
    role("operation", FIELDS, Text, "operation", ["Operation", "作业类型"],
        "operationtype worktype jobtype 作业项目 作业内容 作业种类 ? task work service 作业"),
    role("pinnedTo", FIELDS, Text, "pinnedTo", ["Pinned to", "指定农机"], "pinned pinnedmachine"),
    role("status", FIELDS, Holds::Status, "status", ["Status", "状态"], ""),
    role("contact", FIELDS, Text, "contact", ["Contact", "联系人"],
        "contactname farmer farmername customer customername owner client clientname grower growername 农户 户主 客户 农户姓名 ? kunde 姓名"),
    role("phone", FIELDS, Text, "phone", ["Phone", "电话"],
        "phonenumber phoneno telephone tel mobile contactphone 联系电话 手机 手机号 手机号码 电话号码 联系方式 ? telefon"),
    role("note", FIELDS, Text, "note", ["Note", "备注"],
        "notes remark remarks comment comments instructions drivernote 備註 注意事项 ? description memo 说明"),
    role("center", MACHINES, Text, "center", ["Center", "服务中心"],
        "centre centerid centreid centername depot depotid base home yard 中心 中心编号 所属中心 所属服务中心 合作社 站点"),
    role("count", MACHINES, Number(Count), "count", ["Count", "数量"], "units quantity qty anzahl 台数"),
    role("speed", MACHINES, Number(Speed), "speedKmh", ["Speed", "行驶速度"],
        "roadspeed travelspeed drivingspeed geschwindigkeit 速度 转移速度 车速"),
    role("workRate", &[Machines, Fields], Number(WorkRate), "workRateHaPerH", ["Work rate", "作业效率"],
        "作业速率 生产率 ? productivity efficiency 效率"),
    role("capacity", MACHINES, Number(Area), "capacityHa", ["Capacity", "作业能力"],
        "maxarea maximumarea dailycapacity 最大作业面积 最大面积 容量 最大作业量 日作业量"),
    role("maxKm", MACHINES, Number(Distance), "maxKm", ["Max distance", "最大里程"],
        "maximumdistance range reach 最大行驶距离 最大距离 续航"),
    role("maxDuration", MACHINES, Number(Duration), "maxDurationMin", ["Max duration", "最长工时"],
        "maximumduration maxtime 最长时间 最长作业时间 最大时长 最长时长"),
    role("startCost", MACHINES, Number(Money), "startCost", ["Start cost", "出车成本"],
        "fixedcost startupcost 启动成本 固定成本 启动费用 出车费"),
    role("costPerKm", MACHINES, Number(Money), "costPerKm", ["Cost per km", "每公里成本"],
        "perkm costkm kmcost 每公里费用 单位距离成本"),
    role("shiftStart", MACHINES, Time, "shift.0", ["Shift start", "上班时间"],
        "shiftfrom start from earliest 班次开始 开始 最早 上班"),
    role("shiftEnd", MACHINES, Time, "shift.1", ["Shift end", "下班时间"],
        "shiftto end to until latest 班次结束 结束 最晚 下班"),
    role("shift", MACHINES, Window, "", ["Shift", "班次"], "workinghours 工作时间 工作时段"),
    role("operations", MACHINES, List, "operations", ["Operations", "作业类型"], "operation tasks 作业项目 作业"),
    role("maxLate", &[Fields, Settings], Number(Duration), "maxLateMin", ["Max lateness", "最大迟到"], ""),
    role("coordinates", SETTINGS, Text, "coordinates", ["Coordinates", "坐标类型"], ""),
    role("days", SETTINGS, Number(Count), "days", ["Days", "天数"], ""),
    role("firstDay", SETTINGS, Text, "firstDay", ["First day", "第一天"], ""),
    role("currency", SETTINGS, Text, "currency", ["Currency", "货币"], ""),
    role("areaUnit", SETTINGS, Text, "areaUnit", ["Area unit", "面积单位"], ""),
    role("detourFactor", SETTINGS, Number(Count), "detourFactor", ["Detour factor", "绕行系数"], ""),
    role("perKm", SETTINGS, Number(Money), "costs.perKm", ["Cost per km", "每公里成本"], ""),
    role("waitingPerMin", SETTINGS, Number(Money), "costs.waitingPerMin", ["Waiting per minute", "每分钟等待成本"], ""),
    role("latePerMin", SETTINGS, Number(Money), "costs.latePerMin", ["Lateness per minute", "每分钟迟到成本"], ""),
    role("version", SETTINGS, Number(Count), "version", ["Format version", "格式版本"], ""),
    role("more", &[Fields, Centers, Machines, Stations, Settings], Json, "", ["More (JSON)", "其他 (JSON)"], ""),
];

/// The keys of a season. A sheet has their columns only if it uses them. A word with `+` counts only with a unit.
#[rustfmt::skip]
pub static SEASON_ROLES: &[Role] = &[
    role("finishBy", FIELDS, Time, "finishBy", ["Finish by", "完工期限"],
        "finishbydate finishbytime finishbefore completeby finishdeadline completiondeadline latestfinish latestend \
         完成期限 最晚完成 最晚完成时间 最晚完成日期 最迟完成 最迟完成时间 最晚完工时间 完工截止"),
    role("hours", &[Fields, Settings], Holds::Hours, "hours", ["Workable hours", "可作业时段"],
        "workinghours workhours dailyhours allowedhours harvesthours 可作业时间 每日作业时段 每天作业时段 允许作业时段"),
    role("minPiece", &[Fields, Settings], Number(Area), "minPieceHa", ["Smallest piece", "最小分块面积"],
        "minimumpiece leastpiece minpiecearea minpiecesize minimumpiecearea minimumpiecesize 最小分块 最小分片 最小分片面积"),
    role("cropLoss", FIELDS, Number(PricePerArea), "delayPerHaDay", CROP_LOSS, CROP_LOSS_WORDS),
    role("cropLoss", SETTINGS, Number(PricePerArea), "costs.delayPerHaDay", CROP_LOSS, CROP_LOSS_WORDS),
    role("revenue", FIELDS, Number(Price), "revenue", ["Revenue", "收入"], "totalrevenue 作业收入 总收入"),
    role("revenuePerArea", FIELDS, Number(PricePerArea), "revenuePerHa", REVENUE_BY_AREA, REVENUE_BY_AREA_WORDS),
    role("revenuePerArea", SETTINGS, Number(PricePerArea), "costs.revenuePerHa", REVENUE_BY_AREA, REVENUE_BY_AREA_WORDS),
    role("required", FIELDS, Holds::YesNo, "required", ["Must be served", "必须作业"],
        "mandatory mustserve 必须 必做 必须完成 必须服务 是否必须"),
    role("costPerHour", MACHINES, Number(PricePerHour), "costPerHour", ["Cost per hour", "每小时成本"],
        "cost+ hourlycost hourlyrate hourlypay 成本+ 费用+ 小时成本 工时费 时薪"),
    role("setupTime", MACHINES, Number(Duration), "setupMin", ["Setup time", "准备时间"], "setup+ 准备时长 调试时间"),
    role("breaks", MACHINES, Holds::Breaks, "breaks", ["Break times", "休息时段"],
        "break breaktime lunch lunchbreak pause pauses pausen 休息 休息时间 午休 午休时间"),
    role("overnightCost", MACHINES, Number(Price), "overnightCost", ["Overnight cost", "过夜费用"],
        "costpernight nightcost 过夜成本 过夜费 住宿费 每晚费用 每晚成本"),
    role("outages", MACHINES, Holds::Outages, "outages", ["Outage times", "停机时段"], "outage downtime 停机 停机时间"),
    role("load", FIELDS, Number(Load), "load", ["Load from tank", "总用量"],
        "tankload totalload amount+ quantity+ volume+ sprayvolume+ water+ 用量 装载量 载荷 施用量 用药量 用水量 用肥量 用种量 需求量+"),
    role("tank", MACHINES, Number(Load), "tank", ["Tank size", "箱容量"],
        "tankcapacity tankvolume hopper hoppersize hoppercapacity 箱容 箱容积 药箱 药箱容量 药箱容积 水箱容量 罐容量 种箱容量 肥箱容量"),
    role("refillTime", MACHINES, Number(Duration), "refillMin", ["Refill time", "补给时间"],
        "refill+ refillduration refillingtime fillingtime filltime reloadtime 补给+ 补给时长 补给用时 加水时间 加药时间 装料时间"),
    role("refillAt", MACHINES, List, "refillAt", ["Refill at", "补给点"],
        "refillsat refillstation refillstations refillpoint refillpoints fillat reloadat stations 补给地点 补给站 可用补给点 加水点 加药点"),
];

/// The order that a field comes after, and its least and its most lag. `chain_header` has their words.
#[rustfmt::skip]
pub static AFTER_ROLES: [Role; 3] = [
    role("after", FIELDS, Text, "after.field", ["Comes after", "前序订单"], ""),
    role("minLag", FIELDS, Number(Duration), "after.minLagMin", ["Min lag", "最短间隔"], ""),
    role("maxLag", FIELDS, Number(Duration), "after.maxLagMin", ["Max lag", "最长间隔"], ""),
];

#[rustfmt::skip]
macro_rules! then_roles {
    ($step:literal $(, $shown:literal)?) => {[
        role(concat!("then", $($shown)?), FIELDS, Text, concat!("then.", $step, ".operation"),
            [concat!("Then", $(" ", $shown)?), concat!("后续作业", $($shown)?)], ""),
        role(concat!("then", $($shown,)? "After"), FIELDS, Number(Duration), concat!("then.", $step, ".minLagMin"),
            [concat!("Then", $(" ", $shown,)? " after"), concat!("后续作业", $($shown,)? "最短间隔")], ""),
        role(concat!("then", $($shown,)? "Within"), FIELDS, Number(Duration), concat!("then.", $step, ".maxLagMin"),
            [concat!("Then", $(" ", $shown,)? " within"), concat!("后续作业", $($shown,)? "最长间隔")], ""),
    ]};
}

/// For each operation that follows on the same field: its name and its lags. The import makes an order of each.
#[rustfmt::skip]
pub static THEN_ROLES: [[Role; 3]; 8] = [
    then_roles!(1), then_roles!(2, 2), then_roles!(3, 3), then_roles!(4, 4),
    then_roles!(5, 5), then_roles!(6, 6), then_roles!(7, 7), then_roles!(8, 8),
];

const CROP_LOSS: [&str; 2] = ["Daily crop loss", "每日延误损失"];
const CROP_LOSS_WORDS: &str =
    "croploss+ loss+ delay+ delaycost+ 损失+ 延误损失+ 作物损失+ 每天损失+ 每日损失+";
const REVENUE_BY_AREA: [&str; 2] = ["Revenue by area", "单位面积收入"];
const REVENUE_BY_AREA_WORDS: &str = "revenue+ 收入+ 作业收入+";

/// What follows an outage that a unit waits out where it is, in English and Chinese.
pub const IN_PLACE: [&str; 2] = ["in place", "原地"];

/// Each status as the problem spells it, then its other words.
const STATUSES: [&str; 5] = [
    "ordered new open offen beauftragt commande pendiente pendente новый 已下单 已订 待安排",
    "planned scheduled geplant planifie planificado planejado запланировано 已计划 已安排",
    "underWay inprogress started inarbeit encours encurso emandamento вработе 进行中 作业中",
    "done completed finished erledigt fertig termine fait terminado hecho concluido выполнено 已完成 完成",
    "cancelled canceled storniert abgesagt annule cancelado отменено 已取消 取消",
];

/// The problem's word for a status.
pub fn status(text: &str) -> Option<&'static str> {
    let text = compact(text);
    STATUSES
        .iter()
        .find(|words| words.split(' ').any(|word| word.eq_ignore_ascii_case(&text)))?
        .split(' ')
        .next()
}

/// Of every kind of table.
pub fn all() -> impl Iterator<Item = &'static Role> {
    ROLES.iter().chain(SEASON_ROLES).chain(&AFTER_ROLES).chain(THEN_ROLES.as_flattened())
}

impl TableKind {
    /// The problem's lists, each before those that refer to it.
    pub(in crate::files) const LISTS: [Self; 4] = [Centers, Stations, Machines, Fields];

    pub(in crate::files) fn roles(self) -> impl Iterator<Item = &'static Role> {
        all().filter(move |role| role.kinds.contains(&self))
    }

    pub(in crate::files) fn role(self, key: &str) -> Option<&'static Role> {
        self.roles().find(|role| role.key == key)
    }

    /// The name of its sheet, in English and Chinese.
    pub(in crate::files) fn names(self) -> [&'static str; 2] {
        match self {
            Self::Fields => ["Fields", "地块"],
            Self::Centers => ["Centers", "服务中心"],
            Self::Machines => ["Machines", "农机"],
            Self::Stations => ["Stations", "补给点"],
            Self::Settings => ["Settings", "设置"],
            Self::Distances => ["Distances", "距离"],
            Self::Skip => ["", ""],
        }
    }

    /// Its key in the problem.
    pub(in crate::files) fn list(self) -> String {
        self.names()[0].to_lowercase()
    }

    /// What people call one of its rows.
    pub(in crate::files) fn nouns(self) -> impl Iterator<Item = &'static str> {
        let nouns = match self {
            Self::Fields => "field farmland parcel plot paddock order job 地块 农田 田块 耕地 订单 作业点",
            Self::Centers => {
                "servicecenter center centre depot yard station 农机服务中心 服务中心 中心 合作社 农机站 站点"
            }
            Self::Machines => "machinery machine vehicle fleet equipment 农机 机具 机械 车辆",
            Self::Stations => {
                "refillstation refillpoint fillingstation fillingpoint waterstation waterpoint station \
                 补给点 补给站 加水点 加水站 取水点 加药点 站点"
            }
            _ => "",
        };
        nouns.split_whitespace().chain(languages::nouns(self).split_whitespace())
    }
}

impl Role {
    pub fn measure(&self) -> Option<Measure> {
        match self.holds {
            Number(measure) => Some(measure),
            Time | Window | Holds::Hours | Holds::Breaks | Holds::Outages => Some(Measure::Time),
            Holds::Location => Some(Measure::AxisOrder),
            _ => None,
        }
    }

    pub fn is_of_season(&self) -> bool {
        self.is_of_chain() || SEASON_ROLES.iter().any(|role| role.key == self.key)
    }

    pub fn is_of_chain(&self) -> bool {
        self.target.starts_with("after.") || self.step().is_some()
    }

    /// Which of a row's following operations it belongs to, counted from 1.
    pub fn step(&self) -> Option<usize> {
        self.target.strip_prefix("then.")?.split('.').next()?.parse().ok()
    }

    pub fn is_lag(&self) -> bool {
        self.target.ends_with("LagMin")
    }

    /// Whether it gives a point or half of one.
    pub fn is_place(&self) -> bool {
        self.target.starts_with("location") || self.holds == Holds::Location
    }
}

impl crate::model::Table {
    /// Of its sheet in an exported workbook, in English and Chinese.
    pub(crate) fn sheet_names(self) -> [&'static str; 2] {
        match self {
            Self::Km => TableKind::Distances.names(),
            Self::Minutes => ["Driving times", "行车时间"],
        }
    }

    pub(crate) fn of_sheet(title: &str) -> Option<Self> {
        Self::BOTH.into_iter().find(|table| table.sheet_names().contains(&title))
    }
}
