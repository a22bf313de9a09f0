//! The other modes, each beside a peer or a plain dump, on the generated files.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, io};

use super::{OURS, RUNS, median, print_row};

/// Makes the files that only these jobs need.
const PREPARATION: &str = r#"
    mkdir many && head -n 14000 stream.yaml | split -l 14 -a 3 --additional-suffix .yaml - many/
    sed '0,/active: true/s//active: false/' records.yaml > ours.yaml
    sed '$s/tags/labels/' records.yaml > theirs.yaml
    paste -d '|' - - - - - - < records.yaml | shuf --random-source records.yaml | tr '|' '\n' > shuffled.yaml
    { printf '%s\n' '- &base {active: true}' '- <<: *base'; cat records.yaml; } > merged.yaml
    sed 's/^/- /' lines.jsonl > braced.yaml
    echo '{"required": ["kind"], "properties": {"spec": {"properties": {"replicas": {"type": "integer"}}}}}' > one.json
    echo '{"items": {"required": ["id"], "properties": {"name": {"pattern": "^[a-z ]+$"}}}}' > all.json
"#;

/// Our arguments, and the other command. `$0` is our binary.
const JOBS: [(&str, &str); 20] = [
    ("--jq -r .metadata.name stream.yaml", "jaq -r .metadata.name stream.yaml"),
    ("--jq -c . items.json", "jaq -c . items.json"),
    ("--jq 'select(.score > 50).id' lines.jsonl", "jaq 'select(.score > 50).id' lines.jsonl"),
    ("--jq '.[].id += 1' records.yaml", "$0 records.yaml"),
    ("--fmt --check many", "ryl format --no-cache --check many"),
    ("--fmt records.yaml", "$0 records.yaml"),
    ("--validate --schema one.json many", "check-jsonschema --schemafile one.json many/*"),
    ("--validate --schema all.json records.yaml", "$0 records.yaml"),
    ("--diff records.yaml ours.yaml", "diff records.yaml ours.yaml"),
    ("--diff --ignore-order records.yaml shuffled.yaml", "$0 records.yaml"),
    ("--merge records.yaml ours.yaml theirs.yaml", "git merge-file -p ours.yaml records.yaml theirs.yaml"),
    ("--ypath '/*/name' records.yaml", "/usr/bin/fy-tool --ypath '/*/name' records.yaml"),
    ("--edit --set /7/id 5 records.yaml", "$0 records.yaml"),
    ("-c stream.yaml", "$0 stream.yaml"),
    ("-s records.yaml", "$0 records.yaml"),
    ("-mdejson items.json", "$0 items.json"),
    ("--streaming records.yaml", "$0 records.yaml"),
    ("--streaming -mjson records.yaml", "$0 -mjson records.yaml"),
    ("--resolve merged.yaml", "$0 merged.yaml"),
    ("braced.yaml", "$0 lines.jsonl"),
];

/// In seconds. The statuses 1 and 3 report a difference, and any other means that the command could not run.
fn time(command: &str, folder: &Path) -> Option<f64> {
    let (start, mut shell) = (Instant::now(), Command::new("sh"));
    let status = shell
        .args(["-c", command, OURS])
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status();
    let has_run = match status.ok()?.code()? {
        1 => !command.starts_with("$0"),
        code => code == 0 || code == 3,
    };
    has_run.then(|| start.elapsed().as_secs_f64())
}

pub fn print_table(folder: &Path) -> io::Result<()> {
    time(PREPARATION, folder);
    fs::metadata(folder.join("all.json"))?;
    println!("\n| fy-tool | ms | beside | ms | ratio |\n| --- | ---: | --- | ---: | ---: |");
    for (arguments, other) in JOBS {
        let runs: Vec<_> =
            (0..RUNS).map(|_| [time(&format!("$0 {arguments}"), folder), time(other, folder)]).collect();
        let [ours, theirs] = [0, 1].map(|side| median(runs.iter().filter_map(|run| run[side])));
        let milliseconds = |seconds: Option<f64>| seconds.map(|seconds| format!("{:.0}", seconds * 1e3));
        let name = other
            .split(' ')
            .next()
            .unwrap_or(other)
            .replace("$0", "a dump")
            .replace("/usr/bin/fy-tool", "libfyaml");
        let ratio = ours.zip(theirs).map(|(ours, theirs)| format!("{:.2}×", theirs / ours));
        print_row(
            &format!("`{arguments}`"),
            [milliseconds(ours), Some(name), milliseconds(theirs), ratio].into_iter(),
        );
    }
    Ok(())
}
