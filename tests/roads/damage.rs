//! Files as other programs write them, and damaged ones.

use super::*;
use flate2::{Compression, write::GzEncoder};
use rand::{Rng, SeedableRng};
use std::io::Write;

/// `lane.osm`, as osmium writes it: with dense nodes, and with plain ones in blocks that are not packed.
const PBF: [&[u8]; 2] = [
    include_bytes!("../fixtures/roads/lane.osm.pbf"),
    include_bytes!("../fixtures/roads/lane-plain.osm.pbf"),
];
const XML: &str = include_str!("../fixtures/roads/lane.osm");

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn lane_km(network: Network) -> f64 {
    table(&Router::new(network, Size::default()).unwrap(), &[at(0.0, 0.0), at(2.0, 0.0)])[0].km[1]
}

#[test]
fn every_form_of_one_file_gives_the_same_network() {
    let expected = read(XML).unwrap();
    // Round the bollard, and not against the one-way street.
    assert_near(lane_km(expected.clone()), 4.0 * STEP_KM, 0.001);
    assert_eq!(expected.villages()[0].name, "Überau");
    let lines: Vec<&str> = XML.lines().collect();
    let last = lines.len() - 1;
    let (ways, nodes): (Vec<&str>, Vec<&str>) = lines[2..last].iter().partition(|line| line.contains("<way"));
    let ways_first = [&lines[..2], &ways, &nodes.into_iter().rev().collect::<Vec<_>>(), &lines[last..]]
        .concat()
        .join("\n");
    let in_two_members = [gzipped(&XML.as_bytes()[..99]), gzipped(&XML.as_bytes()[99..])].concat();
    let from_windows = format!("\u{feff}{}", XML.replace('\n', "\r\n").replace('"', "'"));
    for file in [
        PBF[0],
        PBF[1],
        &gzipped(XML.as_bytes()),
        &in_two_members,
        ways_first.as_bytes(),
        from_windows.as_bytes(),
    ] {
        assert_eq!(read(file).unwrap(), expected);
    }
}

#[test]
fn the_stored_form_of_version_1_opens() {
    let stored = include_bytes!("../fixtures/roads/lane.network-1");
    assert_near(lane_km(Network::from_bytes(stored).unwrap()), 4.0 * STEP_KM, 0.001);
    assert_eq!(Network::from_bytes(&read(XML).unwrap().to_bytes()).unwrap(), read(XML).unwrap());
}

#[test]
fn what_an_editor_has_deleted_is_gone_and_locations_in_ways_are_read() {
    let without_bollard = XML.replace(r#"<tag k="barrier" v="bollard"/>"#, "");
    assert_near(lane_km(read(&without_bollard).unwrap()), 2.0 * STEP_KM, 0.001);
    let deleted = without_bollard.replace(r#"<way id="1""#, r#"<way action="delete" id="1""#);
    assert_near(lane_km(read(deleted).unwrap()), 4.0 * STEP_KM, 0.001);
    let way =
        r#"<nd ref="-1" lat="0" lon="10"/><nd ref="-2" lat="0" lon="10.02"/><tag k="highway" v="track"/>"#;
    assert_near(
        lane_km(read(format!("<osm><way id=\"1\">{way}</way></osm>")).unwrap()),
        2.0 * STEP_KM,
        0.001,
    );
}

#[test]
fn each_fault_has_its_own_words() {
    let utf16: Vec<u8> = XML.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = XML.chars().map(|letter| letter as u8).collect();
    let gave_up = XML.replace("</osm>", "<remark> runtime error: Query timed out </remark></osm>");
    let endless = gzipped(format!("<osm>{}", " ".repeat(3 << 20)).as_bytes());
    for (file, words) in [
        (&b""[..], "not OpenStreetMap data"),
        (b"id,lon,lat\n", "not OpenStreetMap data"),
        (b"<kml></kml>", "not OpenStreetMap data"),
        (b"<osmChange></osmChange>", "not OpenStreetMap data"),
        (b"BZh91AY", "bzip2 or zip"),
        (&utf16, "UTF-8"),
        (&latin1, "UTF-8"),
        (b"<osm></osm>", "no roads for farm machines"),
        (XML.replace("lon=\"10.", "lon=\"20.").as_bytes(), "covers the land around [20.01, 0]"),
        (XML.replacen(" lat=\"0\"", " lat=\"0,5\"", 1).as_bytes(), "XML is damaged at byte"),
        (XML.replacen(" lat=\"0\"", " lat=\"NaN\"", 1).as_bytes(), "Node 1 is not on the globe"),
        (XML.replacen("</way>", "</node>", 1).as_bytes(), "XML is damaged at byte"),
        (gave_up.as_bytes(), "gave up before it had sent all roads (“runtime error: Query timed out”)"),
        (&endless, "XML is damaged at byte 5."),
    ] {
        let message = read(file).unwrap_err().text.message;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for file in [XML.trim_end().as_bytes(), &gzipped(XML.as_bytes()), PBF[0], PBF[1]] {
        for length in 0..file.len() {
            // The binary format has no end mark, so a cut just before its last block, of relations, goes unseen.
            let is_harmless = |network| PBF.contains(&file) && network == read(XML).unwrap();
            assert!(read(&file[..length]).ok().is_none_or(is_harmless), "{length} of {}", file.len());
        }
    }
}

#[test]
fn no_damage_panics_and_a_checksum_lets_none_through() {
    let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let (expected, packed) = (read(XML).unwrap(), gzipped(XML.as_bytes()));
    let stored = expected.to_bytes();
    for (file, has_checksum) in
        [(XML.as_bytes(), false), (&packed, true), (PBF[0], true), (PBF[1], false), (&stored, false)]
    {
        for _ in 0..1500 {
            let mut damaged = file.to_vec();
            (0..random.random_range(1..4))
                .for_each(|_| damaged[random.random_range(0..file.len())] = random.random());
            let Ok(network) = (if file == stored { Network::from_bytes(&damaged) } else { read(&damaged) })
            else {
                continue;
            };
            assert!(!has_checksum || network == expected);
            if let Ok(router) = Router::new(network, Size::default()) {
                table(&router, &[at(0.0, 0.0), at(2.0, 0.5)]);
                router.lines(&[[at(0.0, 0.0), at(2.0, 0.5)]]);
            }
        }
    }
}
