//! The local time zone. The expected times are those that `date` of GNU coreutils prints.

use std::fs;

use crate::common::{MINIML, Scratch, finish};

/// A day in January 2024, the seconds around midnight UTC before 29 March, and a day in July.
const MOMENTS: &str = "[1705320000, 1711670399, 1711670400, 1721044800]";

const RULES: &[(&str, &str)] = &[
    ("CET-1CEST", "15 13:00 CET, 29 01:59 CEST, 29 02:00 CEST, 15 14:00 CEST"),
    (":CET-1CEST", "15 13:00 CET, 29 01:59 CEST, 29 02:00 CEST, 15 14:00 CEST"),
    ("AAA3BBB1", "15 09:00 AAA, 28 22:59 BBB, 28 23:00 BBB, 15 11:00 BBB"),
    ("CET-1CEST,M3.5.0,M10.5.0/3", "15 13:00 CET, 29 00:59 CET, 29 01:00 CET, 15 14:00 CEST"),
    ("<+0545>-5:45", "15 17:45 +0545, 29 05:44 +0545, 29 05:45 +0545, 15 17:45 +0545"),
    ("AEST-10AEDT,M10.1.0,M4.1.0/3", "15 23:00 AEDT, 29 10:59 AEDT, 29 11:00 AEDT, 15 22:00 AEST"),
    ("IST-2IDT,M3.4.4/26,M10.5.0", "15 14:00 IST, 29 01:59 IST, 29 03:00 IDT, 15 15:00 IDT"),
    ("<-02>2<-01>,M3.5.0/-1,M10.5.0/0", "15 10:00 -02, 28 21:59 -02, 28 22:00 -02, 15 11:00 -01"),
    ("EST5EDT,0/0,J365/25", "15 08:00 EDT, 28 19:59 EDT, 28 20:00 EDT, 15 08:00 EDT"),
    ("AAA-3BBB,J60,300/1:30", "15 15:00 AAA, 29 03:59 BBB, 29 04:00 BBB, 15 16:00 BBB"),
    ("IST-1GMT0,M10.5.0,M3.5.0/1", "15 12:00 GMT, 28 23:59 GMT, 29 00:00 GMT, 15 13:00 IST"),
    ("", "15 12:00 UTC, 28 23:59 UTC, 29 00:00 UTC, 15 12:00 UTC"),
];

fn showing(format: &str, moments: &str) -> Scratch {
    let source = format!(
        "fun show second = Date.fmt \"{format}\" (Date.fromTimeLocal (Time.fromSeconds second))
         val () = print (String.concatWith \", \" (map show {moments}))"
    );
    Scratch::with("a.sml", &source)
}

#[test]
fn tz_may_hold_any_posix_rule() {
    let scratch = showing("%d %H:%M %Z", MOMENTS);
    for (rule, expected) in RULES {
        finish(scratch.prepare(MINIML, "a.sml").env("TZ", rule)).exits(0).prints(expected);
    }
}

#[test]
fn a_rule_holds_in_distant_years() {
    let scratch = showing("%Y-%m-%d %H:%M %Z", "[1000000000000, 1000010000000]");
    let finished = finish(scratch.prepare(MINIML, "a.sml").env("TZ", "CET-1CEST"));
    finished.exits(0).prints("33658-09-27 03:46 CEST, 33659-01-20 20:33 CET");
}

#[test]
fn tzdir_says_where_the_zones_are() {
    // Version 1 of RFC 8536: no transitions, and one type of time, whose name takes four bytes.
    let counts = [0_u32, 0, 0, 0, 1, 4].map(u32::to_be_bytes).concat();
    let zone = [&b"TZif"[..], &[0; 16], &counts, &5400_i32.to_be_bytes(), b"\0\0ATL\0"].concat();
    let scratch = showing("%H:%M %Z", "[0]");
    fs::create_dir(scratch.path("zones")).unwrap();
    fs::write(scratch.path("zones/Atlantis"), zone).unwrap();
    for name in ["Atlantis".into(), ":Atlantis".into(), scratch.path("zones/Atlantis")] {
        let mut miniml = scratch.prepare(MINIML, "a.sml");
        finish(miniml.env("TZ", name).env("TZDIR", scratch.path("zones"))).prints("01:30 ATL");
    }
}
