//! Values and intervals on one scale, a track for each.

use super::html::element;
use super::words;
use crate::answer::Enclosure;
use crate::base::number::Rational;

pub struct Track {
    pub name: String,
    /// Equal bounds are drawn as a dot, and others as a bar.
    pub bounds: Option<Enclosure>,
    /// Only a certified mark is filled in.
    pub is_certified: bool,
}

pub fn figure(tracks: &[Track], caption: &str) -> String {
    let all = || tracks.iter().filter_map(|track| track.bounds.as_ref());
    let least = all().map(|bounds| &bounds.lower).min();
    let largest = all().map(|bounds| &bounds.upper).max();
    let (Some(least), Some(largest)) = (least, largest) else {
        return String::new();
    };
    let percent = |value: &Rational| match (value - least).try_div(&(largest - least)) {
        Ok(share) => 100.0 * share.to_f64(),
        Err(_) => 50.0,
    };

    let mut rows = String::new();
    for track in tracks {
        let mark = track.bounds.as_ref().map(|bounds| {
            let left = percent(&bounds.lower);
            let width = percent(&bounds.upper) - left;
            let class = if track.is_certified {
                ""
            } else {
                " class=\"hollow\""
            };
            format!("<i{class} style=\"left:{left:.2}%;width:{width:.2}%\"></i>")
        });
        let name = element("span", &track.name);
        rows += &format!(
            "{name}<div class=\"track\">{}</div>\n",
            mark.unwrap_or_default()
        );
    }

    let ends: String = [least, largest]
        .map(|end| element("span", &words::decimal(end)))
        .concat();
    format!(
        "<figure class=\"wide\"><div class=\"tracks\">{rows}<span></span><div class=\"ends\">{ends}</div></div>\
         <figcaption>{caption}</figcaption></figure>\n"
    )
}
