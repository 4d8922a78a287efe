//! Reading and writing the format's smallest parts: numbers, strings and lists.

use super::DecodeError;

/// Something that has an encoding of at least one byte.
pub(super) trait Codec: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader) -> Result<Self, DecodeError>;
}

#[derive(Default)]
pub(super) struct Writer {
    bytes: Vec<u8>,
    /// The instruction being written, from which labels are counted.
    pub instruction: u32,
}

impl Writer {
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn position(&self) -> usize {
        self.bytes.len()
    }

    pub fn byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    pub fn unsigned(&mut self, number: u64) {
        leb128::write::unsigned(&mut self.bytes, number).expect("a vector takes every write");
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.unsigned(bytes.len() as u64);
        self.bytes.extend_from_slice(bytes);
    }

    /// Writes how far `number` is from `origin`, modulo 2^32.
    pub fn relative(&mut self, number: u32, origin: u32) {
        i64::from(number.wrapping_sub(origin).cast_signed()).write(self);
    }

    pub fn list<'a, T: Codec + 'a>(&mut self, items: impl ExactSizeIterator<Item = &'a T>) {
        self.unsigned(items.len() as u64);
        items.for_each(|item| item.write(self));
    }
}

pub(super) struct Reader<'a> {
    rest: &'a [u8],
    /// Where `rest` ends in the file.
    end: usize,
    /// The instruction being read, from which labels are counted.
    pub instruction: u32,
}

impl<'a> Reader<'a> {
    pub fn new(rest: &'a [u8], end: usize) -> Self {
        Self { rest, end, instruction: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    #[cold]
    pub fn malformed(&self, cause: &'static str) -> DecodeError {
        DecodeError::Malformed { offset: self.end - self.rest.len(), cause }
    }

    #[cold]
    fn exhausted(&self) -> DecodeError {
        self.malformed("a section ends too early")
    }

    pub fn read<T: Codec>(&mut self) -> Result<T, DecodeError> {
        T::read(self)
    }

    pub fn byte(&mut self) -> Result<u8, DecodeError> {
        self.rest.split_off_first().copied().ok_or_else(|| self.exhausted())
    }

    pub fn unsigned(&mut self) -> Result<u64, DecodeError> {
        // Nearly every number is one byte long.
        if let [byte @ ..0x80, rest @ ..] = self.rest {
            self.rest = rest;
            return Ok(u64::from(*byte));
        }
        leb128::read::unsigned(&mut self.rest).map_err(|error| match error {
            leb128::read::Error::IoError(_) => self.exhausted(),
            leb128::read::Error::Overflow => self.malformed("a number is too large"),
        })
    }

    pub fn narrow<Wide, T: TryFrom<Wide>>(&self, number: Wide) -> Result<T, DecodeError> {
        T::try_from(number).map_err(|_| self.malformed("a number is too large"))
    }

    pub fn relative(&mut self, origin: u32) -> Result<u32, DecodeError> {
        let distance: i64 = self.read()?;
        Ok(origin.wrapping_add_signed(self.narrow(distance)?))
    }

    pub fn bytes(&mut self) -> Result<&'a [u8], DecodeError> {
        let length = self.read::<u32>()? as usize;
        self.rest.split_off(..length).ok_or_else(|| self.exhausted())
    }

    pub fn section(&mut self) -> Result<Self, DecodeError> {
        let contents = self.bytes()?;
        Ok(Self::new(contents, self.end - self.rest.len()))
    }

    /// Reads a count, then that many items. The count is believed only as the items arrive.
    pub fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self, u32) -> Result<T, DecodeError>,
    ) -> Result<Vec<T>, DecodeError> {
        const BELIEVED: u32 = 256;
        let count: u32 = self.read()?;
        let mut items = Vec::with_capacity(count.min(BELIEVED) as usize);
        for index in 0..count {
            items.push(item(self, index)?);
        }
        Ok(items)
    }
}

/// Interleaves the signs, so that small magnitudes are small numbers: 0, -1, 1, -2, ...
pub(super) fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)).cast_unsigned()
}

pub(super) fn unzigzag(number: u64) -> i64 {
    (number >> 1).cast_signed() ^ -(number & 1).cast_signed()
}

impl Codec for u32 {
    fn write(&self, writer: &mut Writer) {
        writer.unsigned(u64::from(*self));
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let number = reader.unsigned()?;
        reader.narrow(number)
    }
}

impl Codec for i64 {
    fn write(&self, writer: &mut Writer) {
        writer.unsigned(zigzag(*self));
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        reader.unsigned().map(unzigzag)
    }
}

impl Codec for f64 {
    fn write(&self, writer: &mut Writer) {
        writer.bytes.extend(self.to_le_bytes());
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let (bytes, rest) = reader.rest.split_first_chunk().ok_or_else(|| reader.exhausted())?;
        reader.rest = rest;
        Ok(Self::from_le_bytes(*bytes))
    }
}

impl Codec for String {
    fn write(&self, writer: &mut Writer) {
        writer.bytes(self.as_bytes());
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let bytes = reader.bytes()?.to_vec();
        Self::from_utf8(bytes).map_err(|_| reader.malformed("a name is not UTF-8"))
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn write(&self, writer: &mut Writer) {
        writer.list(self.iter());
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        reader.list(|reader, _| reader.read())
    }
}
