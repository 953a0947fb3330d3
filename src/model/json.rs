//! Reads JSON into types while collecting every error with its path, where serde would stop at the first.

use super::{InputError, InputErrors, Message, Minutes, clock, limits::MAX_UNPACKED_BYTES};
use crate::say;
use serde_json::{Map, Value};
use std::cell::RefCell;

/// Parses JSON text. A bare `NaN` or `Infinity`, as Python writes them, becomes text for a reader to name.
pub fn parse(text: &str) -> Result<Value, InputError> {
    if text.len() > MAX_UNPACKED_BYTES {
        let text = say!(
            "The text is over the limit of {limit} MB. Split it.",
            limit = MAX_UNPACKED_BYTES / 1_000_000
        );
        return Err(InputError::new("", "limit", text));
    }
    let text = text.trim_start_matches('\u{feff}');
    serde_json::from_str(text).or_else(|error| {
        serde_json::from_str(&quote_non_finite(text)).map_err(|_| {
            let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
            let near = line.char_indices().skip_while(|(at, _)| at + 30 < error.column()).take(40);
            let text = say!(
                "This is not valid JSON. Check the commas, quotes and brackets at line {line}, column {column}, near “{near}”.",
                line = error.line(),
                column = error.column(),
                near = near.map(|(_, letter)| letter).filter(|letter| !letter.is_control()).collect::<String>().trim(),
            );
            InputError::new("", "syntax", text)
        })
    })
}

fn quote_non_finite(mut text: &str) -> String {
    let (mut out, mut in_string, mut escaped) = (String::new(), false, false);
    while let Some(letter) = text.chars().next() {
        match ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| !in_string && text.starts_with(word)) {
            Some(word) => {
                out.extend(["\"", word, "\""]);
                text = text.get(word.len()..).unwrap_or_default();
            }
            None => {
                in_string ^= letter == '"' && !escaped;
                escaped = letter == '\\' && !escaped;
                out.push(letter);
                text = text.get(letter.len_utf8()..).unwrap_or_default();
            }
        }
    }
    out
}

/// Reads `value` as a `T`. What cannot be read is left at its default and named in the errors.
pub fn read<T: Read + Default>(value: &Value, root: &str) -> (T, Vec<InputError>) {
    let errors = RefCell::default();
    let read = T::read(&Node { value, step: Step::Key(root), parent: None, errors: &errors });
    (read.unwrap_or_default(), errors.into_inner())
}

/// Parses and reads JSON text as a `T`. Paths start at `root`.
pub fn read_text<T: Read + Default>(text: &str, root: &str) -> Result<T, InputErrors> {
    let value = parse(text).map_err(|error| InputError { path: root.to_string(), ..error })?;
    let (read, errors) = read(&value, root);
    InputErrors::or(errors, read)
}

/// A type that can be read from JSON.
pub trait Read: Sized {
    /// The value, or `None` after telling the node why not.
    fn read(node: &Node) -> Option<Self>;
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

/// A value, and the way to it.
pub struct Node<'a> {
    /// The value here.
    pub value: &'a Value,
    step: Step<'a>,
    parent: Option<&'a Node<'a>>,
    errors: &'a RefCell<Vec<InputError>>,
}

impl<'a> Node<'a> {
    fn child(&'a self, step: Step<'a>, value: &'a Value) -> Self {
        Self { value, step, parent: Some(self), errors: self.errors }
    }

    /// The node of a list's item.
    pub fn item(&'a self, index: usize, value: &'a Value) -> Self {
        self.child(Step::Index(index), value)
    }

    fn path(&self) -> String {
        let parent = self.parent.map(Node::path).unwrap_or_default();
        match self.step {
            Step::Key(key) if parent.is_empty() => key.to_string(),
            Step::Key(key) => format!("{parent}.{key}"),
            Step::Index(index) => format!("{parent}[{index}]"),
        }
    }

    /// Records an error here.
    pub fn refuse<T>(&self, code: &'static str, text: Message) -> Option<T> {
        self.record(code, text);
        None
    }

    fn record(&self, code: &'static str, text: Message) {
        self.errors.borrow_mut().push(InputError::new(self.path(), code, text));
    }

    /// The value as an error quotes it.
    #[inline(never)]
    pub fn found(&self) -> String {
        match self.value {
            Value::Array(_) => "[…]".to_string(),
            Value::Object(_) => "{…}".to_string(),
            scalar => serde_json::to_string(scalar).unwrap_or_default().chars().take(40).collect(),
        }
    }

    /// Starts to read an object.
    #[inline(never)]
    pub fn object(&'a self) -> Option<Object<'a>> {
        match self.value.as_object() {
            Some(entries) => Some(Object { node: self, entries, known: Vec::with_capacity(16), used: 0 }),
            None => self
                .refuse("type", say!("Found {found}. Write an object with keys here.", found = self.found())),
        }
    }

    /// Reads one of a few words.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(word, _)| self.value == word).map(|&(_, choice)| choice).or_else(|| {
            let choices = choices.iter().map(|&(word, _)| word).collect::<Vec<_>>().join(", ");
            self.refuse(
                "choice",
                say!("Found {found}. Write one of: {choices}.", found = self.found(), choices = choices),
            )
        })
    }
}

/// An object being read key by key. Its methods are called in many places, and would swell the module if inlined.
pub struct Object<'a> {
    node: &'a Node<'a>,
    entries: &'a Map<String, Value>,
    known: Vec<&'static str>,
    used: usize,
}

impl<'a> Object<'a> {
    fn entry(&mut self, key: &'static str) -> Option<Node<'a>> {
        self.known.push(key);
        let value = self.entries.get(key)?;
        self.used += 1;
        Some(self.node.child(Step::Key(key), value))
    }

    /// Reads a key that may be absent.
    #[inline(never)]
    pub fn optional<T: Read>(&mut self, key: &'static str) -> Option<T> {
        T::read(&self.entry(key)?)
    }

    /// Reads a time that may be absent.
    #[inline(never)]
    pub fn time(&mut self, key: &'static str) -> Option<Minutes> {
        self.optional(key).map(|Time(minutes)| minutes)
    }

    /// Reads two times, `[from, to]`, that may be absent.
    #[inline(never)]
    pub fn span(&mut self, key: &'static str) -> Option<[Minutes; 2]> {
        self.optional(key).map(|Span(times)| times)
    }

    /// Reads a key that must be there.
    #[inline(never)]
    pub fn required<T: Read + Default>(&mut self, key: &'static str) -> T {
        if !self.entries.contains_key(key) {
            let text = say!("The key {key} is missing. Add it.", key = key);
            self.node.child(Step::Key(key), &Value::Null).record("missing-key", text);
        }
        self.optional(key).unwrap_or_default()
    }

    /// Names each key that nothing asked for.
    #[inline(never)]
    pub fn refuse_other_keys(self) {
        if self.used == self.entries.len() {
            return;
        }
        for (key, value) in self.entries.iter().filter(|(key, _)| !self.known.contains(&key.as_str())) {
            let nearest = nearest_word(key, self.known.iter().copied()).unwrap_or_default();
            let text =
                say!("The key {key} is unknown. Did you mean {nearest}?", key = key, nearest = nearest);
            self.node.child(Step::Key(key), value).record("unknown-key", text);
        }
    }
}

/// The word that `typed` is most likely a slip for.
pub fn nearest_word<'a>(typed: &str, words: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let plain =
        |word: &str| word.chars().take(60).map(|letter| letter.to_ascii_lowercase()).collect::<String>();
    let typed = plain(typed);
    words.min_by_key(|word| {
        let word = plain(word);
        // "area" is nearer to "areaHa" than to "meta", though it takes as many edits.
        (!word.starts_with(&typed) && !typed.starts_with(&word), strsim::osa_distance(&typed, &word))
    })
}

/// Minutes, or a clock time in text.
#[derive(Clone, Copy, Default)]
pub struct Time(pub Minutes);

impl Read for Time {
    fn read(node: &Node) -> Option<Self> {
        node.value.as_f64().or_else(|| clock::parse(node.value.as_str()?)).map(Time).or_else(|| {
            node.refuse(
                "type",
                say!("Found {found}. Write minutes, or a time such as \"06:30\".", found = node.found()),
            )
        })
    }
}

/// Two times: `[from, to]`.
#[derive(Clone, Copy, Default)]
pub struct Span(pub [Minutes; 2]);

impl Read for Span {
    fn read(node: &Node) -> Option<Self> {
        <[Time; 2]>::read(node).map(|times| Self(times.map(|time| time.0)))
    }
}

impl Read for f64 {
    fn read(node: &Node) -> Option<Self> {
        let refuse =
            || node.refuse("type", say!("Found {found}. Write a finite number.", found = node.found()));
        node.value.as_f64().or_else(refuse)
    }
}

impl Read for u64 {
    fn read(node: &Node) -> Option<Self> {
        // JavaScript holds whole numbers exactly only below 2^53.
        let whole = node
            .value
            .as_f64()
            .filter(|number| number.fract() == 0.0 && (0.0..2f64.powi(53)).contains(number));
        let refuse = || {
            node.refuse("type", say!("Found {found}. Write a whole number, 0 or more.", found = node.found()))
        };
        whole.map(|number| number as u64).or_else(refuse)
    }
}

impl Read for u32 {
    fn read(node: &Node) -> Option<Self> {
        u64::read(node).map(|number| u32::try_from(number).unwrap_or(u32::MAX))
    }
}

impl Read for bool {
    fn read(node: &Node) -> Option<Self> {
        node.value.as_bool().or_else(|| {
            node.refuse("type", say!("Found {found}. Write true or false.", found = node.found()))
        })
    }
}

impl Read for String {
    fn read(node: &Node) -> Option<Self> {
        let refuse =
            || node.refuse("type", say!("Found {found}. Write text in quotes.", found = node.found()));
        node.value.as_str().map(str::to_string).or_else(refuse)
    }
}

impl Read for Value {
    fn read(node: &Node) -> Option<Self> {
        Some(node.value.clone())
    }
}

impl<T: Read + Default> Read for Vec<T> {
    fn read(node: &Node) -> Option<Self> {
        let Some(items) = node.value.as_array() else {
            return node.refuse(
                "type",
                say!("Found {found}. Write a list in square brackets.", found = node.found()),
            );
        };
        let read = |(index, item)| T::read(&node.item(index, item)).unwrap_or_default();
        Some(items.iter().enumerate().map(read).collect())
    }
}

impl<T: Read + Default> Read for [T; 2] {
    fn read(node: &Node) -> Option<Self> {
        Vec::read(node)?.try_into().map_or_else(
            |items: Vec<T>| {
                node.refuse("length", say!("Found {count} values. Write exactly two.", count = items.len()))
            },
            Some,
        )
    }
}
