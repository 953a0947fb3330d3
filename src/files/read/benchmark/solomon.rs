//! Solomon's format, which Gehring and Homberger use too: a name, the fleet, then the depot and the customers.

use super::{Line, Node, missing, node_count};
use crate::{
    files::Finding,
    model::{Machine, Problem},
};

pub fn matches(head: &[Line]) -> bool {
    ["VEHICLE", "CUSTOMER"].iter().all(|word| head.iter().any(|line| line.text.eq_ignore_ascii_case(word)))
}

pub fn read(lines: &[Line]) -> Result<Problem, Finding> {
    let below = |title: &'static str| {
        let section = lines.iter().skip_while(move |line| !line.text.eq_ignore_ascii_case(title));
        section.skip_while(|line| line.text.starts_with(char::is_alphabetic))
    };
    let fleet = below("VEHICLE").next().ok_or_else(|| missing("VEHICLE"))?.numbers(2)?;
    node_count(below("CUSTOMER").count() as f64)?;
    let node = |line: &Line| {
        let row = line.numbers(7)?;
        Ok(Node {
            location: [row[1], row[2]],
            demand: row[3],
            window: Some([row[4], row[5]]),
            service: row[6],
        })
    };
    let nodes = below("CUSTOMER").map(node).collect::<Result<Vec<_>, Finding>>()?;
    let (depot, customers) = nodes.split_first().ok_or_else(|| missing("CUSTOMER"))?;
    Ok(Problem {
        name: Some(lines[0].text.to_string()).filter(|name| !name.eq_ignore_ascii_case("VEHICLE")),
        centers: vec![depot.center(0)],
        machines: vec![Machine { capacity_ha: Some(fleet[1]), ..depot.machine(0, 0, fleet[0]) }],
        fields: customers.iter().enumerate().map(|(index, node)| node.field(index)).collect(),
        ..Problem::default()
    })
}
