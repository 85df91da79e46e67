//! The rules that every ABNF grammar may use without defining them (RFC 5234, appendix B.1).

use bnfls_text::CharSet;

/// `name` is in lower case.
pub fn is_core_rule(name: &str) -> bool {
    core_class(name).is_some() || matches!(name, "crlf" | "lwsp")
}

/// The characters of a core rule that matches exactly one. `name` is in lower case.
pub(crate) fn core_class(name: &str) -> Option<CharSet> {
    let ranges: &[(u32, u32)] = match name {
        "alpha" => &[(0x41, 0x5a), (0x61, 0x7a)],
        "bit" => &[(0x30, 0x31)],
        "char" => &[(0x01, 0x7f)],
        "cr" => &[(0x0d, 0x0d)],
        "ctl" => &[(0x00, 0x1f), (0x7f, 0x7f)],
        "digit" => &[(0x30, 0x39)],
        "dquote" => &[(0x22, 0x22)],
        "hexdig" => &[(0x30, 0x39), (0x41, 0x46), (0x61, 0x66)],
        "htab" => &[(0x09, 0x09)],
        "lf" => &[(0x0a, 0x0a)],
        "octet" => &[(0x00, 0xff)],
        "sp" => &[(0x20, 0x20)],
        "vchar" => &[(0x21, 0x7e)],
        "wsp" => &[(0x09, 0x09), (0x20, 0x20)],
        _ => return None,
    };
    Some(CharSet::new(ranges.iter().copied()))
}
