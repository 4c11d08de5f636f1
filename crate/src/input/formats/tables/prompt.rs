//! The lines of a log that are not output: prompts, banners that name a command, and what terminals
//! and routers print around any output.

use super::command::{Asks, Command, is_show};
use super::words::{Words, is_age};

pub struct Prompt<'a> {
    pub host: Option<&'a str>,
    pub command: Command,
}

pub fn prompt(line: &str) -> Option<Prompt<'_>> {
    shell_prompt(line).or_else(|| banner(line)).or_else(|| router_tag(line))
}

/// As in `r1#`, `r1(config)#`, `RP/0/RP0/CPU0:r1#`, `me@r1>`, `me@r1:~$` or `[me@r1 ~]$`.
fn shell_prompt(line: &str) -> Option<Prompt<'_>> {
    let (head, typed) = line.split_once(['#', '>', '$'])?;
    let head = head.strip_prefix('[').and_then(|inside| inside.strip_suffix(']')).unwrap_or(head);
    let name = match head.split_once('@') {
        Some((user, place)) if !user.contains(' ') => place.split([':', ' ', '(']).next()?,
        _ if head.contains(' ') => return None,
        _ => head.split('(').next()?.rsplit(':').find(|part| !part.starts_with(['~', '/']))?,
    };
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '.' | '/');
    if !name.starts_with(char::is_alphanumeric) || !name.chars().all(is_name) {
        return None;
    }
    let command = Command::typed(typed);
    // FRR starts a route with one letter and `>`.
    let is_plausible = command.text.is_empty() || command.text.starts_with(|c: char| c.is_alphabetic() || c == '!');
    if command.asks == Asks::Unknown && (!is_plausible || (name.len() == 1 && !command.text.is_empty())) {
        return None;
    }
    let is_shell = name.starts_with("bash-") || name.starts_with("sh-");
    Some(Prompt { host: (!is_shell).then_some(name), command })
}

/// A command by itself, maybe between rules or after a device's name: `### r1: show ip route ###`.
fn banner(line: &str) -> Option<Prompt<'_>> {
    let is_rule = |c: char| matches!(c, '#' | '=' | '-' | '*' | '!' | '~' | '+' | '>' | '<' | '$' | '`' | ' ');
    let inside = line.trim_start_matches(is_rule);
    let is_ruled = inside.len() < line.len();
    let mut text = if inside.ends_with("vrf *") { inside } else { inside.trim_end_matches(is_rule) };
    text = text.strip_prefix('[').and_then(|inside| inside.strip_suffix(']')).unwrap_or(text);
    let mut host = None;
    if let Some((label, after)) = text.split_once(": ").or_else(|| text.split_once(" - "))
        && !label.contains(' ')
    {
        if ["command", "cmd"].contains(&&*label.to_ascii_lowercase()) {
            text = after;
        } else if is_ruled {
            host = Some(label);
            text = after;
        }
    }
    let first = Words::new(text).peek();
    if !is_show(first) && !matches!(first, "ip" | "sudo" | "vtysh") {
        return None;
    }
    let command = Command::typed(text);
    // A configuration has lines such as `ip route 10.0.0.0/8 Null0` and `ip address …`.
    let is_configuration = first == "ip" && !is_ruled && (command.asks != Asks::Routes && text.contains(['.', ':']));
    let is_plain = is_show(first) || is_ruled || matches!(command.asks, Asks::Routes | Asks::Addresses);
    (is_plain && !is_configuration).then_some(Prompt { host, command })
}

/// Router proxies wrap each router's text in `<router name="r1">`.
fn router_tag(line: &str) -> Option<Prompt<'_>> {
    let (_, after) = line.strip_prefix('<')?.split_once("router name=\"")?;
    Some(Prompt { host: Some(after.split_once('"')?.0), command: Command::default() })
}

/// What stands around the output of any command, and says nothing.
pub fn is_noise(line: &str) -> bool {
    const STARTS: [&str; 15] = [
        "=~=~=~=",
        "{master",
        "{primary:",
        "{backup",
        "{secondary:",
        "{linecard:",
        "Load for five secs",
        "Time source is",
        "No time source",
        "Extended Host Mode is",
        "Script started on",
        "Script done on",
        "Connection to ",
        "Connection closed",
        "Warning: Permanently added",
    ];
    let mut words = Words::new(line);
    let is_date = matches!(words.next(), Some("Mon" | "Tue" | "Wed" | "Thu" | "Fri" | "Sat" | "Sun"))
        && words.nth(2).is_some_and(|time| is_age(time.split('.').next().unwrap_or_default()));
    is_date
        || STARTS.iter().any(|start| line.starts_with(start))
        || matches!(line, "[edit]" | "</router>" | "</vn>" | "<vn>" | "exit" | "logout")
        || line.bytes().all(|byte| b"-=#!^*+ ".contains(&byte))
}

/// A router's answer that it has no such table, or knows no such command.
pub fn is_refusal(line: &str) -> bool {
    const REASONS: [&str; 10] = [
        "does not exist",
        "no matching routes",
        "not running",
        "not enabled",
        "not found",
        "invalid input",
        "invalid command",
        "unknown command",
        "no routes",
        "syntax error",
    ];
    let line = line.to_ascii_lowercase();
    (line.starts_with(['%', '!']) || line.starts_with("syntax error") || line.starts_with("unknown command"))
        && REASONS.iter().any(|reason| line.contains(reason))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prompts_name_their_device() {
        let lines = [
            "r1#show ip route",
            "r1>sh ip ro",
            "r1(config-if)#do show ip route",
            "RP/0/RSP0/CPU0:r1#show route",
            "me@r1> show route",
            "me@r1:mgmt:~/a b$ ip route",
            "[root@r1 ~]# ip r",
            "### r1: show ip route ###",
            "r1:~# ip route",
        ];
        for line in lines {
            let found = prompt(line).unwrap();
            assert_eq!((found.host, found.command.asks), (Some("r1"), Asks::Routes), "{line}");
        }
        for line in ["### show ip route ###", "$ ip route", "show ip route vrf *", "bash-5.1# ip route"] {
            let found = prompt(line).unwrap();
            assert_eq!((found.host, found.command.asks), (None, Asks::Routes), "{line}");
        }
    }

    #[test]
    fn output_is_no_prompt() {
        for line in
            ["B>* 10.0.0.0/8 odd", "B>q 10.0.0.0/8", "> to 10.0.0.1", "ip route 10.0.0.0 255.0.0.0 Null0", "a > b"]
        {
            assert!(prompt(line).is_none(), "{line}");
        }
    }
}
