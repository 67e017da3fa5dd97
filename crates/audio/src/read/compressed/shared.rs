//! A source that can still be reached after it has been given to Symphonia.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::read::Source;

pub(super) struct Shared<S: ?Sized>(Arc<Mutex<Box<S>>>);

impl<S: ?Sized> Shared<S> {
    pub fn new(source: Box<S>) -> Self {
        Self(Arc::new(Mutex::new(source)))
    }

    pub fn inner(&self) -> MutexGuard<'_, Box<S>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<S: ?Sized> Clone for Shared<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S: Read + ?Sized> Read for Shared<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner().read(buffer)
    }
}

impl Seek for Shared<dyn Source> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.inner().seek(to)
    }
}

impl Source for Shared<dyn Source> {
    fn is_seekable(&self) -> bool {
        self.inner().is_seekable()
    }

    fn byte_len(&self) -> Option<u64> {
        self.inner().byte_len()
    }
}
