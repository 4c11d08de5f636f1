//! Gzip on a thread of its own, so that one large file keeps two cores busy.
//!
//! The compressed bytes are still read on the caller's thread, where its sources live. It keeps the
//! other thread a few pieces ahead, by sending one more for each that is taken.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};

use super::gzip::Gunzip;

const COMPRESSED_PIECE_BYTES: u64 = 64 << 10;
const TEXT_PIECE_BYTES: u64 = 256 << 10;
const PIECES_AHEAD: usize = 8;

enum Message {
    TookPiece,
    Text(Vec<u8>),
    End(io::Result<()>),
}

/// The decompressed bytes of a stream. The thread ends when this is dropped.
pub struct ThreadedGunzip<R> {
    compressed: R,
    pieces: Sender<io::Result<Vec<u8>>>,
    messages: Receiver<Message>,
    text: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl<R: Read> ThreadedGunzip<R> {
    pub fn new(compressed: R) -> io::Result<Self> {
        let (pieces, pieces_to_take) = mpsc::channel();
        let (tell, messages) = mpsc::sync_channel(PIECES_AHEAD);
        let taken = Pieces { pieces: pieces_to_take, tell: tell.clone(), current: Cursor::default() };
        std::thread::Builder::new().spawn(move || decompress(taken, &tell))?;
        let mut stream = Self { compressed, pieces, messages, text: Cursor::default(), has_ended: false };
        for _ in 0..PIECES_AHEAD {
            stream.send_piece();
        }
        Ok(stream)
    }

    fn send_piece(&mut self) {
        let mut piece = Vec::with_capacity(COMPRESSED_PIECE_BYTES as usize);
        let outcome = self.compressed.by_ref().take(COMPRESSED_PIECE_BYTES).read_to_end(&mut piece);
        // If the thread has ended, its last message says why.
        let _ = self.pieces.send(outcome.map(|_| piece));
    }
}

impl<R: Read> Read for ThreadedGunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.text.read(buffer)?;
            if count > 0 || buffer.is_empty() || self.has_ended {
                return Ok(count);
            }
            match self.messages.recv().map_err(|_| io::Error::other("its decompression stopped short"))? {
                Message::TookPiece => self.send_piece(),
                Message::Text(text) => self.text = Cursor::new(text),
                Message::End(outcome) => {
                    outcome?;
                    self.has_ended = true;
                }
            }
        }
    }
}

fn decompress(pieces: Pieces, tell: &SyncSender<Message>) {
    let mut stream = Gunzip::new(pieces);
    loop {
        let mut text = Vec::with_capacity(TEXT_PIECE_BYTES as usize);
        let outcome = stream.by_ref().take(TEXT_PIECE_BYTES).read_to_end(&mut text);
        let is_last = outcome.is_err() || text.is_empty();
        if tell.send(Message::Text(text)).is_err() {
            return;
        }
        if is_last {
            let _ = tell.send(Message::End(outcome.map(drop)));
            return;
        }
    }
}

/// The compressed bytes, as the thread gets them. An empty piece is their end.
struct Pieces {
    pieces: Receiver<io::Result<Vec<u8>>>,
    tell: SyncSender<Message>,
    current: Cursor<Vec<u8>>,
}

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.current.read(buffer)?;
        if count > 0 {
            return Ok(count);
        }
        self.current = Cursor::new(self.pieces.recv().map_err(io::Error::other)??);
        self.tell.send(Message::TookPiece).map_err(|_| io::ErrorKind::BrokenPipe)?;
        self.current.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::Compression;
    use flate2::write::GzEncoder;

    use super::*;

    fn read_all(mut stream: impl Read) -> (Vec<u8>, Result<(), io::ErrorKind>) {
        let mut text = Vec::new();
        let outcome = stream.read_to_end(&mut text);
        (text, outcome.map(drop).map_err(|error| error.kind()))
    }

    #[test]
    fn it_gives_what_one_thread_gives_of_whole_cut_and_damaged_files() {
        let text: Vec<u8> = (0..300_000u32).flat_map(|n| n.wrapping_mul(2_654_435_761).to_le_bytes()).collect();
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&text).unwrap();
        let whole = encoder.finish().unwrap();
        assert!(whole.len() > PIECES_AHEAD * COMPRESSED_PIECE_BYTES as usize);
        assert!(read_all(ThreadedGunzip::new(&whole[..]).unwrap()) == (text, Ok(())));

        let mut damaged = whole.clone();
        damaged[whole.len() - 6] ^= 1;
        let twice = [&whole[..], &whole[..], &[0; 100]].concat();
        for (bytes, is_sound) in [(&twice[..], true), (&whole[..whole.len() / 2], false), (&damaged[..], false)] {
            let threaded = read_all(ThreadedGunzip::new(bytes).unwrap());
            assert_eq!(threaded.1.is_ok(), is_sound);
            assert!(threaded == read_all(Gunzip::new(bytes)));
        }
    }
}
