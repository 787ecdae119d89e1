//! A file that is written under another name, and appears whole or not at all.

use std::fmt::Arguments;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

const BUFFER: usize = 1 << 16;

/// It remembers the first error and then writes no more, so that no step need handle one.
pub struct Draft {
    file: io::Result<BufWriter<File>>,
    temporary: PathBuf,
    path: PathBuf,
}

impl Draft {
    pub fn create(path: &Path) -> io::Result<Self> {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        loop {
            let (process, count) = (std::process::id(), COUNT.fetch_add(1, Relaxed));
            let temporary = path.with_file_name(format!(".starcrown-{process}-{count}.part"));
            match File::create_new(&temporary) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                file => {
                    return Ok(Self {
                        file: Ok(BufWriter::with_capacity(BUFFER, file?)),
                        temporary,
                        path: path.into(),
                    });
                }
            }
        }
    }

    pub fn write(&mut self, text: Arguments) {
        if let Ok(file) = &mut self.file
            && let Err(error) = file.write_fmt(text)
        {
            self.file = Err(error);
        }
    }

    pub fn has_failed(&self) -> bool {
        self.file.is_err()
    }

    /// Closes `drafts` and, if all are whole, gives them their names.
    pub fn publish<const N: usize>(mut drafts: [Self; N]) -> io::Result<()> {
        for draft in &mut drafts {
            draft.close()?.flush()?;
        }
        (drafts.iter()).try_for_each(|draft| fs::rename(&draft.temporary, &draft.path))
    }

    fn close(&mut self) -> io::Result<BufWriter<File>> {
        std::mem::replace(&mut self.file, Err(io::ErrorKind::Other.into()))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // Windows removes no open file. After `publish` there is none to remove.
        drop(self.close());
        _ = fs::remove_file(&self.temporary);
    }
}
