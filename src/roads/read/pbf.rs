//! The binary format: a row of blocks, each a packed Protocol Buffers message of at most 32 MB.
//!
//! The messages below name only what is read. Parts that may be many stay bytes until their turn, which bounds the
//! memory that a damaged block can ask for.

use super::{Collector, refusal, unreadable};
use crate::model::InputError;
use crate::roads::profile::{Tag, Tags};
use crate::say;
use flate2::bufread::ZlibDecoder;
use prost::{Message, bytes::Bytes};
use std::borrow::Cow;
use std::io::{BufRead, Read};

const MOST_HEADER_BYTES: u64 = 64 << 10;
const MOST_BLOCK_BYTES: u64 = 32 << 20;

#[derive(Message)]
struct BlobHeader {
    #[prost(string, tag = "1")]
    kind: String,
    #[prost(uint64, tag = "3")]
    size: u64,
}

#[derive(Message)]
struct Blob {
    #[prost(bytes = "bytes", optional, tag = "1")]
    raw: Option<Bytes>,
    #[prost(uint64, optional, tag = "2")]
    raw_size: Option<u64>,
    #[prost(bytes = "bytes", optional, tag = "3")]
    zlib: Option<Bytes>,
}

#[derive(Message)]
struct Header {
    #[prost(message, optional, tag = "1")]
    bounds: Option<Bounds>,
    #[prost(bytes = "bytes", repeated, tag = "4")]
    required_features: Vec<Bytes>,
    #[prost(bytes = "bytes", repeated, tag = "5")]
    optional_features: Vec<Bytes>,
}

/// In billionths of a degree.
#[derive(Message)]
struct Bounds {
    #[prost(sint64, tag = "1")]
    west: i64,
    #[prost(sint64, tag = "2")]
    east: i64,
    #[prost(sint64, tag = "3")]
    north: i64,
    #[prost(sint64, tag = "4")]
    south: i64,
}

#[derive(Message)]
struct Block {
    #[prost(message, required, tag = "1")]
    words: Words,
    #[prost(bytes = "bytes", repeated, tag = "2")]
    groups: Vec<Bytes>,
    #[prost(int32, optional, tag = "17", default = "100")]
    granularity: Option<i32>,
    #[prost(int64, tag = "19")]
    lat_offset: i64,
    #[prost(int64, tag = "20")]
    lon_offset: i64,
}

#[derive(Message)]
struct Words {
    #[prost(bytes = "bytes", repeated, tag = "1")]
    all: Vec<Bytes>,
}

#[derive(Message)]
struct Group {
    #[prost(bytes = "bytes", repeated, tag = "1")]
    nodes: Vec<Bytes>,
    #[prost(message, optional, tag = "2")]
    dense: Option<DenseNodes>,
    #[prost(bytes = "bytes", repeated, tag = "3")]
    ways: Vec<Bytes>,
}

#[derive(Message)]
struct Node {
    #[prost(sint64, tag = "1")]
    id: i64,
    #[prost(uint32, repeated, tag = "2")]
    keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    values: Vec<u32>,
    #[prost(sint64, tag = "8")]
    lat: i64,
    #[prost(sint64, tag = "9")]
    lon: i64,
}

/// Each number is the step from the one before. In `tags`, a 0 ends each node's keys and values.
#[derive(Message)]
struct DenseNodes {
    #[prost(sint64, repeated, tag = "1")]
    ids: Vec<i64>,
    #[prost(sint64, repeated, tag = "8")]
    lats: Vec<i64>,
    #[prost(sint64, repeated, tag = "9")]
    lons: Vec<i64>,
    #[prost(uint32, repeated, tag = "10")]
    tags: Vec<u32>,
}

#[derive(Message)]
struct Way {
    #[prost(uint32, repeated, tag = "2")]
    keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    values: Vec<u32>,
    /// As steps.
    #[prost(sint64, repeated, tag = "8")]
    nodes: Vec<i64>,
}

/// What stops the reading. The damage is told with its place in the file.
enum Fault {
    Damage,
    Other(InputError),
}

impl From<InputError> for Fault {
    fn from(error: InputError) -> Self {
        Self::Other(error)
    }
}

impl From<prost::DecodeError> for Fault {
    fn from(_: prost::DecodeError) -> Self {
        Self::Damage
    }
}

pub fn read(file: &mut dyn BufRead, collector: &mut Collector) -> Result<(), InputError> {
    let mut file = file.take(u64::MAX);
    while !file.fill_buf().map_err(unreadable)?.is_empty() {
        let start = u64::MAX - file.limit();
        read_blob(&mut file, collector).map_err(|fault| match fault {
            Fault::Other(error) => error,
            Fault::Damage => refusal(
                "damaged",
                say!("The block at byte {at} is damaged. Download the file again.", at = start),
            ),
        })?;
    }
    Ok(())
}

fn read_blob(file: &mut impl Read, collector: &mut Collector) -> Result<(), Fault> {
    let mut take = |count: u64, most: u64| {
        if count > most {
            return Err(Fault::Damage);
        }
        let mut bytes = vec![0; count as usize];
        file.read_exact(&mut bytes).map_err(unreadable)?;
        Ok(Bytes::from(bytes))
    };
    let length = take(4, 4)?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let header = BlobHeader::decode(take(length, MOST_HEADER_BYTES)?)?;
    let content = unpack(Blob::decode(take(header.size, MOST_BLOCK_BYTES)?)?)?;
    match header.kind.as_str() {
        "OSMHeader" => Ok(read_header(Header::decode(content)?, collector)?),
        "OSMData" => read_block(&Block::decode(content)?, collector),
        // No writer in use has other kinds, and to skip a block whose name is damaged would lose its roads.
        _ => Err(Fault::Damage),
    }
}

fn unpack(Blob { raw, raw_size, zlib }: Blob) -> Result<Bytes, Fault> {
    let Some(packed) = zlib else {
        let text = say!(
            "Its blocks are damaged, or not packed with zlib. Download it again, or rewrite it with “osmium cat”."
        );
        return raw.ok_or_else(|| refusal("format", text).into());
    };
    let mut content = Vec::with_capacity(raw_size.unwrap_or(0).min(MOST_BLOCK_BYTES) as usize);
    let read = ZlibDecoder::new(&packed[..]).take(MOST_BLOCK_BYTES + 1).read_to_end(&mut content);
    match read.map(|count| count as u64) {
        Ok(count) if count <= MOST_BLOCK_BYTES && raw_size.is_none_or(|size| size == count) => {
            Ok(content.into())
        }
        _ => Err(Fault::Damage),
    }
}

fn read_header(header: Header, collector: &mut Collector) -> Result<(), InputError> {
    let required =
        header.required_features.iter().filter(|&name| name != "OsmSchema-V0.6" && name != "DenseNodes");
    // Such a file leaves out most of its nodes.
    let misleading = header.optional_features.iter().filter(|&name| name == "LocationsOnWays");
    if let Some(name) = required.chain(misleading).next() {
        let name: String = String::from_utf8_lossy(name).chars().take(40).collect();
        let text =
            say!("It uses {feature}, which is not read. Use a plain extract of today's map.", feature = name);
        return Err(refusal("format", text));
    }
    if let Some(Bounds { west, east, north, south }) = header.bounds {
        collector.bounds([[west, south], [east, north]].map(|corner| corner.map(|value| value as f64 / 1e9)));
    }
    Ok(())
}

fn read_block(block: &Block, collector: &mut Collector) -> Result<(), Fault> {
    let words: Vec<_> = block.words.all.iter().map(|word| String::from_utf8_lossy(word)).collect();
    let word = |at: u32| words.get(at as usize).map(|word| Cow::Borrowed(word.as_ref())).ok_or(Fault::Damage);
    let paired = |keys: &[u32], values: &[u32]| -> Result<Vec<Tag>, Fault> {
        if keys.len() != values.len() {
            return Err(Fault::Damage);
        }
        keys.iter().zip(values).map(|(&key, &value)| Ok((word(key)?, word(value)?))).collect()
    };
    let degrees =
        |offset: i64, value: i64| (offset as f64 + f64::from(block.granularity()) * value as f64) / 1e9;
    let locate = |lon, lat| [degrees(block.lon_offset, lon), degrees(block.lat_offset, lat)];
    let has_roads = words.iter().any(|word| word == "highway");

    for group in &block.groups {
        let Group { nodes, dense, ways } = Group::decode(group.clone())?;
        for node in nodes {
            let node = Node::decode(node)?;
            collector.node(node.id, locate(node.lon, node.lat), Tags(&paired(&node.keys, &node.values)?))?;
        }
        if let Some(DenseNodes { ids, lats, lons, tags }) = dense {
            if ids.len() != lats.len() || ids.len() != lons.len() {
                return Err(Fault::Damage);
            }
            let (mut rest, mut own) = (tags.as_slice(), Vec::new());
            for ((id, lat), lon) in summed(&ids).zip(summed(&lats)).zip(summed(&lons)) {
                own.clear();
                while let [key @ (1..), value, after @ ..] = rest {
                    own.push((word(*key)?, word(*value)?));
                    rest = after;
                }
                rest = rest.get(1..).unwrap_or_default();
                collector.node(id, locate(lon, lat), Tags(&own))?;
            }
        }
        for way in ways.into_iter().filter(|_| has_roads) {
            let way = Way::decode(way)?;
            if way.keys.iter().any(|&key| word(key).is_ok_and(|key| key == "highway")) {
                let ids: Vec<i64> = summed(&way.nodes).collect();
                collector.way(&ids, Tags(&paired(&way.keys, &way.values)?))?;
            }
        }
    }
    Ok(())
}

fn summed(steps: &[i64]) -> impl Iterator<Item = i64> {
    steps.iter().scan(0_i64, |sum, &step| {
        *sum = sum.wrapping_add(step);
        Some(*sum)
    })
}
