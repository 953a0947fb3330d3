//! Sentences for people, and the errors made of them.

use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, fmt};

/// An English sentence, with the parts that a page needs to say it in another language.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Message {
    /// The whole sentence.
    pub message: String,
    /// The sentence with a `{name}` for each value: the key of its translations.
    #[serde(default)]
    pub template: String,
    /// What stands for each `{name}`.
    #[serde(default)]
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string>"))]
    pub values: BTreeMap<String, String>,
}

impl Message {
    /// Fills the template in one pass, so that braces in a user's text stay as they are.
    pub fn new(template: &str, values: &[(&str, &dyn fmt::Display)]) -> Self {
        let mut filled = BTreeMap::new();
        for (name, value) in values {
            filled.insert(name.to_string(), value.to_string());
        }
        let mut pieces = template.split('{');
        let mut message = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            match piece.split_once('}').and_then(|(name, rest)| Some((filled.get(name)?, rest))) {
                Some((value, rest)) => message.extend([value, rest]),
                None => message.extend(["{", piece]),
            }
        }
        Self { message, template: template.to_string(), values: filled }
    }
}

/// Builds a [`Message`]: `say!("{id} is used twice.", id = field.id)`.
#[macro_export]
#[doc(hidden)]
macro_rules! say {
    ($template:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::model::Message::new($template, &[$((stringify!($name), &$value)),*])
    };
}

/// A number as a sentence shows it: two decimals at most.
pub fn rounded(value: f64) -> String {
    serde_json::Number::from_f64((value * 100.0).round() / 100.0)
        .map_or_else(|| "∞".to_string(), |number| number.to_string().trim_end_matches(".0").to_string())
}

/// One thing wrong with an input.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct InputError {
    /// The place, such as `fields[3].areaHa`. Empty for the input as a whole.
    pub path: String,
    /// A stable name for the kind of error, such as `unknown-key`.
    pub code: &'static str,
    /// The cause and the remedy.
    #[serde(flatten)]
    pub text: Message,
}

impl InputError {
    /// An error at `path`.
    pub fn new(path: impl Into<String>, code: &'static str, text: Message) -> Self {
        Self { path: path.into(), code, text }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.path.is_empty() {
            write!(out, "{}: ", self.path)?;
        }
        out.write_str(&self.text.message)
    }
}

/// Everything wrong with an input; never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct InputErrors(pub Vec<InputError>);

impl InputErrors {
    /// `value`, unless there are errors.
    pub fn or<T>(errors: Vec<InputError>, value: T) -> Result<T, Self> {
        if errors.is_empty() { Ok(value) } else { Err(Self(errors)) }
    }
}

impl From<InputError> for InputErrors {
    fn from(error: InputError) -> Self {
        Self(vec![error])
    }
}

impl fmt::Display for InputErrors {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|error| writeln!(out, "{error}"))
    }
}

impl std::error::Error for InputErrors {}
