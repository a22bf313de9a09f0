//! From each message to its answer or its effect, and from each change to new diagnostics once the editor pauses.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::anchors::AnchoredNode;
use super::inbox::Inbox;
use super::open_file::{OpenFile, path_of};
use super::workspace::Workspace;

/// How often an idle server looks for changed settings and schemas.
const PATIENCE: Duration = Duration::from_secs(1);

type RequestOutcome = Result<Value, (ErrorCode, String)>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lifecycle {
    Starting,
    Running,
    ShutDown,
}

struct Server<'a> {
    workspace: &'a dyn Workspace,
    phase: Lifecycle,
    /// Where an unsaved file is taken to be.
    folder: PathBuf,
    files: BTreeMap<String, OpenFile>,
    /// The URIs whose diagnostics the editor lacks.
    unpublished: BTreeSet<String>,
}

/// Serves standard input and output until the editor leaves. Returns whether that asked for a shutdown first.
pub fn serve(workspace: &dyn Workspace) -> io::Result<bool> {
    let (mut inbox, mut out) = (Inbox::of_standard_input(), io::stdout().lock());
    let mut server = Server {
        workspace,
        phase: Lifecycle::Starting,
        folder: std::env::current_dir()?,
        files: BTreeMap::new(),
        unpublished: BTreeSet::new(),
    };
    loop {
        let message = inbox.next(PATIENCE);
        server.refresh();
        match message {
            Ok(Message::Notification(notification)) if notification.method == "exit" => break,
            Err(RecvTimeoutError::Disconnected) => break,
            Ok(Message::Notification(notification)) => _ = server.take(notification),
            Ok(Message::Request(request)) => {
                let id = request.id.clone();
                let answer = inbox.overtakes(&request).map_or_else(
                    || server.answer(request),
                    |code| Err((code, "the request is out of date".to_owned())),
                );
                let response = answer.map_or_else(
                    |(code, message)| Response::new_err(id.clone(), code as i32, message),
                    |result| Response::new_ok(id.clone(), result),
                );
                Message::from(response).write(&mut out)?;
            }
            Ok(Message::Response(_)) | Err(RecvTimeoutError::Timeout) => {}
        }
        while let Some(uri) = inbox.is_empty().then(|| server.unpublished.pop_first()).flatten() {
            server.publish(uri, &mut out)?;
        }
    }
    Ok(server.phase == Lifecycle::ShutDown)
}

fn parameters<T: DeserializeOwned>(params: Value) -> Result<T, (ErrorCode, String)> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn capabilities() -> Value {
    json!({
        "serverInfo": {"name": "fy-lsp", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "textDocumentSync": {"openClose": true, "change": lsp::TextDocumentSyncKind::Incremental},
            "completionProvider": {"triggerCharacters": ["*"]},
            "hoverProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": {"codeActionKinds": [lsp::CodeActionKind::QuickFix, lsp::CodeActionKind::SourceFixAll]},
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            // Settings are found from each file's own path, so the list of folders does not matter.
            "workspace": {"workspaceFolders": {"supported": true}},
        },
    })
}

impl Server<'_> {
    fn refresh(&mut self) {
        if self.workspace.refresh() {
            self.files.values_mut().for_each(|file| drop(file.problems.take()));
            self.unpublished.extend(self.files.keys().cloned());
        }
    }

    /// A file that has been closed has no diagnostics.
    fn publish(&self, uri: String, out: &mut impl Write) -> io::Result<()> {
        let file = self.files.get(&uri);
        let diagnostics = file
            .iter()
            .flat_map(|file| file.problems(self.workspace).iter().map(|problem| file.diagnostic(problem)));
        let params = lsp::PublishDiagnosticsParams {
            version: file.map(|file| file.version),
            diagnostics: diagnostics.collect(),
            uri: uri.into(),
        };
        Message::from(Notification::new("textDocument/publishDiagnostics".to_owned(), params)).write(out)
    }

    /// `None` for one that is unknown or malformed, since a notification has no answer.
    fn take(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let uri =
            params["textDocument"]["uri"].as_str().filter(|_| self.phase == Lifecycle::Running)?.to_owned();
        match &*method {
            "textDocument/didOpen" => {
                let item = parameters::<lsp::DidOpenTextDocumentParams>(params).ok()?.text_document;
                let path = path_of(&item.uri).unwrap_or_else(|| {
                    self.folder.join(
                        uri.rsplit(['/', ':']).next().filter(|name| !name.is_empty()).unwrap_or("untitled"),
                    )
                });
                self.files.insert(uri.clone(), OpenFile::new(item.uri, path, item.version, item.text));
            }
            "textDocument/didChange" => {
                use lsp::TextDocumentContentChangeEvent::{
                    TextDocumentContentChangePartial as Part, TextDocumentContentChangeWholeDocument as Whole,
                };
                let (file, params) =
                    (self.files.get_mut(&uri)?, parameters::<lsp::DidChangeTextDocumentParams>(params).ok()?);
                file.version = params.text_document.version;
                for change in params.content_changes {
                    match change {
                        Part(part) => file.change(Some(part.range), part.text),
                        Whole(whole) => file.change(None, whole.text),
                    }
                }
            }
            "textDocument/didClose" => drop(self.files.remove(&uri)),
            _ => return None,
        }
        self.unpublished.insert(uri);
        Some(())
    }

    fn answer(&mut self, Request { method, params, .. }: Request) -> RequestOutcome {
        match (self.phase, &*method) {
            (Lifecycle::Starting, "initialize") => {
                let root = params["workspaceFolders"][0]["uri"].as_str().or(params["rootUri"].as_str());
                root.and_then(|root| path_of(&root.into()))
                    .into_iter()
                    .for_each(|folder| self.folder = folder);
                self.phase = Lifecycle::Running;
                Ok(capabilities())
            }
            (Lifecycle::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".to_owned()))
            }
            (Lifecycle::ShutDown, _) => {
                Err((ErrorCode::InvalidRequest, "the server has been shut down".to_owned()))
            }
            (_, "shutdown") => {
                self.phase = Lifecycle::ShutDown;
                Ok(Value::Null)
            }
            (_, method) => self.answer_about_file(method, params),
        }
    }

    /// The answer is null for a file that is not open, or is neither YAML nor JSON.
    fn answer_about_file(&self, method: &str, mut params: Value) -> RequestOutcome {
        let (workspace, file) =
            (self.workspace, params["textDocument"]["uri"].as_str().and_then(|uri| self.files.get(uri)));
        let documents = || file.and_then(|file| Some((file, file.documents(workspace)?)));
        let mut field = |name: &str| params.get_mut(name).map(Value::take).unwrap_or_default();
        let anchor_at = |position: lsp::Position| {
            documents().and_then(|(file, documents)| {
                Some((file, AnchoredNode::at(documents, file.offset(position))?))
            })
        };
        let location =
            |file: &OpenFile, name| lsp::Location { uri: file.uri.clone(), range: file.range(name) };
        Ok(match method.strip_prefix("textDocument/").unwrap_or_default() {
            "completion" => json!(
                file.zip(Some(parameters(field("position"))?))
                    .and_then(|(file, at)| file.completions(workspace, at))
                    .unwrap_or_default()
            ),
            "hover" => json!(
                file.zip(Some(parameters(field("position"))?))
                    .and_then(|(file, at)| file.hover(workspace, at))
            ),
            "formatting" => json!(file.and_then(|file| file.formatted(workspace))),
            "codeAction" => {
                let (range, only): (_, Option<Vec<_>>) =
                    (parameters(field("range"))?, parameters(field("context")["only"].clone())?);
                json!(file.map(|file| file.actions(workspace, range, only.as_deref())))
            }
            "documentSymbol" => json!(documents().map(|(file, documents)| file.outline(documents))),
            "foldingRange" => json!(documents().map(|(file, documents)| file.folds(documents))),
            "definition" => json!(
                anchor_at(parameters(field("position"))?).map(|(file, anchor)| location(file, anchor.name()))
            ),
            "references" => json!(anchor_at(parameters(field("position"))?).map(|(file, anchor)| {
                let declaration = (field("context")["includeDeclaration"] == true).then(|| anchor.name());
                declaration
                    .into_iter()
                    .chain(anchor.aliases())
                    .map(|name| location(file, name))
                    .collect::<Vec<_>>()
            })),
            "prepareRename" => {
                let position = parameters(field("position"))?;
                json!(anchor_at(position).and_then(|(file, anchor)| {
                    let mut names = anchor.aliases().chain([anchor.name()]);
                    names
                        .find(|name| (name.start - 1..=name.end).contains(&file.offset(position)))
                        .map(|name| file.range(name))
                }))
            }
            "rename" => {
                let (found, name) =
                    (anchor_at(parameters(field("position"))?), parameters::<String>(field("newName"))?);
                let edit = found
                    .map(|(file, anchor)| anchor.renamed(&name).map(|edits| file.workspace_edit(&edits)))
                    .transpose();
                json!(edit.map_err(|error| (ErrorCode::RequestFailed, error.message().to_owned()))?)
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        })
    }
}
