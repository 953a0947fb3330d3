//! The headers of orders that follow one another: "After", "Then 2", and their lags.

use super::header::{Meaning, parts};
use crate::files::{
    TableKind,
    value::{Measure, Unit},
};

/// In compact form, like all words here.
const AFTER: &str = "comesafter after follows predecessor precededby dependson previousorder afterfield afterid \
    afterorder afteroperation 前序订单 前序 前置 前序作业 前置作业 前置订单 前序地块 前序编号 上一道作业 上道工序";
const THEN: &str = "then thenoperation followedby nextoperation followingoperation 后续作业 后续 然后 下一作业 \
    下一步作业 下一道作业 下道工序 下一道工序";
const LEAST_LAG: &str = "minlag minimumlag leastlag lag lagtime after atleast wait waittime waiting waitingtime \
    minwait minimumwait delay mindelay gap mingap interval mininterval 最短间隔 最小间隔 最少间隔 至少间隔 间隔 \
    间隔时间 最短间隔时间 等待 等待时间 最短等待 lagmin lagminimum";
const MOST_LAG: &str = "maxlag maximumlag mostlag longestlag lagmax lagmaximum within atmost maxwait maximumwait \
    maxdelay maxgap maxinterval 最长间隔 最大间隔 最多间隔 至多间隔 最长间隔时间 最长等待";

/// The role that it would have in the first link of a chain. Which link it belongs to shows only beside the others.
pub fn meaning(header: &str, kind: TableKind) -> Option<Meaning> {
    let (name, remark) = parts(header);
    let [name, remark] = [name, remark].map(|text| text.replace(|letter: char| letter.is_ascii_digit(), ""));
    let found = |key, unit| Some(Meaning { role: kind.role(key)?, unit, rank: 0 });
    let is_among = |words: &str| words.split_whitespace().any(|word| word == name);
    let stated = lag_unit(&remark);
    if is_among(THEN) && stated.is_none() {
        return found("then", None);
    } else if is_among(AFTER) && stated.is_none() {
        return found("after", None);
    }
    let leads = THEN.split_whitespace().map(|word| (word, ["thenAfter", "thenWithin"]));
    let mut leads = leads.chain(["", "after"].map(|word| (word, ["minLag", "maxLag"])));
    leads.find_map(|(lead, keys)| {
        let name = name.strip_prefix(lead)?;
        let words = |end: usize| [LEAST_LAG, MOST_LAG][end].split_whitespace().map(move |word| (word, end));
        words(0).chain(words(1)).find_map(|(word, end)| {
            let rest = name.strip_prefix(word)?;
            let unit = lag_unit(rest);
            // The `min` of "Lag min (weeks)" is no unit.
            let own = stated.or(unit.filter(|_| remark.is_empty()));
            found(keys[end], own).filter(|_| unit.is_some() || ["", "s", "weeks", "周"].contains(&rest))
        })
    })
}

/// "Lags" are not seconds, and `m` may be months.
fn lag_unit(word: &str) -> Option<&'static Unit> {
    Measure::Duration.written(word.trim_end_matches('数')).filter(|_| !matches!(word, "s" | "m"))
}

/// The 2 of "Then 2 after".
pub fn number(header: &str) -> Option<u32> {
    let (name, remark) = parts(header);
    (name + &remark).replace(|letter: char| !letter.is_ascii_digit(), "").parse().ok()
}
