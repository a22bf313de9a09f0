//! The files that the benchmark generates, 32 MB each.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::inputs;

const SIZE: usize = 32_000_000;

pub fn write(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let stream = inputs::generate(SIZE, |text, number, word| {
        let (name, team, image) = (word(), word(), word());
        let _ = write!(
            text,
            "---\nkind: Deployment\nmetadata:\n  name: {name}-{number}\n  labels:\n    example.org/team: {team}\nspec:\n  \
             # One replica a zone, since each of them keeps its own cache.\n  replicas: 3\n  containers:\n  - image: \"{image}:1.{number}\"\n    \
             script: |\n      cd /srv/{name}\n      exec ./{image} --port 8080\n"
        );
    });
    let records = inputs::generate(SIZE, inputs::record);
    let items = inputs::generate(SIZE, |text, number, word| {
        let (name, about) = (word(), [word(), word(), word(), word()].join(" "));
        let _ = write!(
            text,
            "  {{\n    \"id\": {number},\n    \"name\": \"{name}\",\n    \"about\": \"{about}\",\n    \"sizes\": [1, 2.5, null]\n  }},\n"
        );
    });
    let awkward = inputs::generate(SIZE, |text, number, word| {
        let (name, host, task) = (word(), word(), word());
        let row = |seed: usize| {
            (1..9)
                .map(|column| format!("{:.4}", (seed * column * 7919 % 20_000) as f64 / 1e3 - 10.0))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let _ = write!(
            text,
            "---\n{name}{number}:\n  Role: !GetAtt {host}.Arn\n  Name: !Sub '${{Stack}}-{name}'\n  when: \"{{{{ {task} | default('{host}') }}}}\"\n  \
             script: |\n    cd /srv/{name}\n    exec ./{task} \"$@\"\n  about: >-\n    Runs {task}\n    on {host}.\n  matrix:\n  - [{}]\n  - [{}]\n",
            row(number),
            row(number + 1)
        );
    });
    let lines = inputs::generate(SIZE, |text, number, word| {
        let (name, tags) = (word(), [word(), word(), word()].join("\",\""));
        let _ = writeln!(
            text,
            r#"{{"id":{number},"name":"{name}","score":{}.5,"active":true,"tags":["{tags}"]}}"#,
            number % 100
        );
    });
    let files = [
        ("awkward.yaml", awkward),
        ("minified.json", format!("[{}null]", lines.replace('\n', ","))),
        ("lines.jsonl", lines),
        ("stream.yaml", stream),
        ("records.yaml", records),
        ("items.json", format!("[\n{items}  null\n]\n")),
    ];
    files
        .into_iter()
        .map(|(name, text)| fs::write(folder.join(name), text).map(|()| folder.join(name)))
        .collect()
}
