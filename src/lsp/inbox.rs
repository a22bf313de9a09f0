//! From standard input to the editor's messages in order, with a look at those that wait behind each.

use std::collections::VecDeque;
use std::io::ErrorKind;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Request};

pub struct Inbox {
    receiver: Receiver<Message>,
    waiting: VecDeque<Message>,
}

impl Inbox {
    /// The crate's own reader would stop at the first message that is not JSON. This one passes over it.
    pub fn of_standard_input() -> Self {
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            loop {
                match Message::read(&mut std::io::stdin().lock())
                    .map(|message| message.map(|message| sender.send(message).is_ok()))
                {
                    Ok(Some(true)) => {}
                    Err(error) if error.kind() == ErrorKind::InvalidData => {}
                    _ => return,
                }
            }
        });
        Self { receiver, waiting: VecDeque::new() }
    }

    pub fn is_empty(&mut self) -> bool {
        self.waiting.extend(self.receiver.try_iter());
        self.waiting.is_empty()
    }

    pub fn next(&mut self, patience: Duration) -> Result<Message, RecvTimeoutError> {
        self.waiting.pop_front().map_or_else(|| self.receiver.recv_timeout(patience), Ok)
    }

    /// Why a request is no longer worth an answer: it has been cancelled, or its file has changed since.
    pub fn overtakes(&mut self, request: &Request) -> Option<ErrorCode> {
        self.waiting.extend(self.receiver.try_iter());
        let (id, uri) = (serde_json::to_value(&request.id).ok()?, &request.params["textDocument"]["uri"]);
        self.waiting.iter().find_map(|message| match message {
            Message::Notification(later) if later.method == "$/cancelRequest" && later.params["id"] == id => {
                Some(ErrorCode::RequestCanceled)
            }
            Message::Notification(later)
                if later.method == "textDocument/didChange"
                    && later.params["textDocument"]["uri"] == *uri =>
            {
                Some(ErrorCode::ContentModified)
            }
            _ => None,
        })
    }
}
