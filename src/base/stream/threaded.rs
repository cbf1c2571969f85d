//! Input that a thread of its own waits for. After a stop, that thread still takes what comes next.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};

use super::{CHUNK_BYTES, SPELL, StreamError, is_pipe, is_worth_retrying};
use crate::base::Monitor;

pub(crate) struct Source {
    /// The thread reads only when it is asked to, so it takes nothing that is meant for another reader.
    requests: Sender<()>,
    /// The lock is never contended. It lets whatever holds a source be `Sync`.
    replies: Mutex<Receiver<io::Result<Vec<u8>>>>,
    is_asked: bool,
    chunk: Vec<u8>,
}

impl Source {
    /// With no path, it is standard input.
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        match path.map(Path::to_owned) {
            None => Self::start(|| Ok(io::stdin())),
            // Opening a pipe waits for its other end.
            Some(path) if is_pipe(&path) => Self::start(|| File::open(path)),
            Some(path) => {
                let file = File::open(path)?;
                Self::start(|| Ok(file))
            }
        }
    }

    fn start<R: Read>(open: impl FnOnce() -> io::Result<R> + Send + 'static) -> io::Result<Self> {
        let (requests, asked) = channel();
        let (answers, replies) = channel();
        std::thread::Builder::new().spawn(move || match open() {
            Ok(mut stream) => asked
                .iter()
                .try_for_each(|()| answers.send(next_chunk(&mut stream))),
            Err(error) => answers.send(Err(error)),
        })?;

        Ok(Self {
            requests,
            replies: Mutex::new(replies),
            is_asked: false,
            chunk: Vec::new(),
        })
    }

    /// Some bytes, or none at the end.
    pub fn read(&mut self, monitor: &Monitor) -> Result<&[u8], StreamError> {
        if !self.is_asked {
            // A thread that has ended has left its error among the replies.
            self.is_asked = self.requests.send(()).is_ok();
        }
        let replies = self.replies.get_mut().expect("it is never locked");
        let reply = loop {
            monitor.poll()?;
            match replies.recv_timeout(SPELL) {
                Ok(reply) => break reply,
                Err(RecvTimeoutError::Timeout) => {}
                Err(ended) => break Err(io::Error::other(ended)),
            }
        };

        self.is_asked = false;
        self.chunk = reply?;
        Ok(&self.chunk)
    }
}

fn next_chunk(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut chunk = vec![0; CHUNK_BYTES];
    loop {
        match stream.read(&mut chunk) {
            Err(error) if is_worth_retrying(&error) => std::thread::sleep(SPELL),
            outcome => return Ok(chunk[..outcome?].to_vec()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    /// Stops a wait, and then reads what `write` sends, to its end.
    fn assert_resumes(mut source: Source, write: impl FnOnce(&[u8])) {
        let hasty = Monitor::default().with_time_limit(3 * SPELL);
        assert!(matches!(source.read(&hasty), Err(StreamError::Stopped(_))));

        write(b"1 2");
        assert_eq!(source.read(&Monitor::default()).unwrap(), b"1 2");
        assert_eq!(source.read(&Monitor::default()).unwrap(), b"");
    }

    #[test]
    fn a_wait_for_bytes_can_be_stopped_and_loses_nothing() {
        let (reader, mut writer) = io::pipe().unwrap();
        let source = Source::start(|| Ok(reader)).unwrap();
        assert_resumes(source, move |bytes| writer.write_all(bytes).unwrap());
    }

    #[cfg(unix)]
    #[test]
    fn so_can_a_wait_for_the_writer_of_a_named_pipe() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(Source::open(Some(&pipe)).is_err());

        let made = std::process::Command::new("mkfifo").arg(&pipe).status();
        assert!(made.unwrap().success());
        let source = Source::open(Some(&pipe)).unwrap();
        assert_resumes(source, |bytes| std::fs::write(&pipe, bytes).unwrap());
    }
}
