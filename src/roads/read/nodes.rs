//! The locations of tens of millions of nodes, by id, in 12 bytes each.

use crate::roads::network::Point;

/// Nodes are kept in pages, since one vector would need twice its memory each time that it grows.
const PAGE: usize = 1 << 16;

/// Nodes in the order of their ids, each with the step from the page's first id to its own.
struct Page {
    first_id: i64,
    /// How many nodes the pages before it have.
    start: usize,
    nodes: Vec<(u32, Point)>,
}

#[derive(Default)]
pub struct Nodes {
    pages: Vec<Page>,
    /// Those that came out of order.
    strays: Vec<(i64, Point)>,
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.pages.last().map_or(0, |page| page.start + page.nodes.len()) + self.strays.len()
    }

    /// The most memory that they take, also while they are sorted.
    pub fn bytes(&self) -> u64 {
        self.count() as u64 * if self.strays.is_empty() { 12 } else { 48 } + self.pages.len() as u64 * 128
    }

    pub fn is_sorted(&self) -> bool {
        self.strays.is_empty()
    }

    #[inline]
    pub fn add(&mut self, id: i64, point: Point) {
        let mut start = 0;
        if let Some(page) = self.pages.last_mut() {
            let step = i128::from(id) - i128::from(page.first_id);
            if page.nodes.last().is_some_and(|last| step < last.0.into()) {
                return self.strays.push((id, point));
            } else if let Some(step) = u32::try_from(step).ok().filter(|_| page.nodes.len() < PAGE) {
                return page.nodes.push((step, point));
            }
            start = page.start + page.nodes.len();
        }
        self.pages.push(Page { first_id: id, start, nodes: vec![(0, point)] });
    }

    /// Only then do they have their positions.
    pub fn sort(&mut self) {
        if self.is_sorted() {
            return;
        }
        let Self { pages, strays: mut all } = std::mem::take(self);
        for Page { first_id, nodes, .. } in pages {
            all.extend(nodes.into_iter().map(|(step, point)| (first_id + i64::from(step), point)));
        }
        all.sort_unstable();
        all.into_iter().for_each(|(id, point)| self.add(id, point));
    }

    pub fn position(&self, id: i64) -> Option<u32> {
        let page = &self.pages[self.pages.partition_point(|page| page.first_id <= id).checked_sub(1)?];
        let step = u32::try_from(id.checked_sub(page.first_id)?).ok()?;
        Some((page.start + page.nodes.binary_search_by_key(&step, |node| node.0).ok()?) as u32)
    }

    pub fn point(&self, position: u32) -> Point {
        let page = &self.pages[self.pages.partition_point(|page| page.start <= position as usize) - 1];
        page.nodes[position as usize - page.start].1
    }
}
