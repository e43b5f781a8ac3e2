//! The values that a view gives to the parameters of fields, and how a scene stores them.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

use serde::de::{self, MapAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::definitions::FIELDS;
use super::overlay::Identifier;
use super::parameters::{Arguments, Parameter, ParameterValue};
use crate::error::Error;
use crate::model::Part;

/// The values that the user has given to the parameters of any fields. A scene writes them as `(name: "text")`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ParameterValues(BTreeMap<&'static str, ParameterValue>);

impl ParameterValues {
    /// The parameters of all fields, each once even if several fields share it.
    #[doc(hidden)]
    pub fn declared() -> Vec<&'static Parameter> {
        let mut parameters: Vec<&Parameter> = FIELDS.iter().flat_map(|field| field.parameters).copied().collect();
        parameters.sort_by_key(|parameter| parameter.id);
        parameters.dedup_by_key(|parameter| parameter.id);
        parameters
    }

    /// The value that was given to a parameter, or `None` if its default holds.
    #[doc(hidden)]
    pub fn get(&self, parameter: &Parameter) -> Option<ParameterValue> {
        self.0.get(parameter.id).copied()
    }

    /// Gives a parameter a value, or with `None` returns it to its default.
    #[doc(hidden)]
    pub fn set(&mut self, parameter: &Parameter, value: Option<ParameterValue>) {
        match value {
            Some(value) => self.0.insert(parameter.id, value),
            None => self.0.remove(parameter.id),
        };
    }

    /// Sets a parameter as the flag `--ID VALUE` would, for example `("pull", "0,1,0")`.
    pub fn set_by_id(&mut self, id: &str, value: &str) -> Result<(), Error> {
        let declared = Self::declared();
        let parameter = declared.iter().find(|parameter| parameter.id == id).ok_or_else(|| {
            let ids: Vec<&str> = declared.iter().map(|parameter| parameter.id).collect();
            Error::new(format!("no overlay has a parameter \"{id}\""), format!("Choose one of {}.", ids.join(", ")))
        })?;
        let value =
            parameter.parse(value).map_err(|cause| Error::new(cause, format!("Correct the value of `{id}`.")))?;
        self.set(parameter, Some(value));
        Ok(())
    }

    /// These values, with those of `other` taking their place where it has any.
    pub fn overridden_by(mut self, other: &Self) -> Self {
        self.0.extend(&other.0);
        self
    }

    /// The values of `parameters` for one part: those that were given, and else the part's defaults.
    #[doc(hidden)]
    pub fn arguments(&self, parameters: &[&'static Parameter], part: &Part) -> Arguments {
        let value = |parameter: &Parameter| self.get(parameter).unwrap_or_else(|| parameter.default_for(part));
        Arguments::new(parameters.iter().map(|&parameter| (parameter, value(parameter))))
    }
}

/// The keys that a scene may use.
static KEYS: LazyLock<Vec<&str>> =
    LazyLock::new(|| ParameterValues::declared().iter().map(|parameter| parameter.id).collect());

impl Serialize for ParameterValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut entries = serializer.serialize_struct("parameters", self.0.len())?;
        for (id, value) in &self.0 {
            entries.serialize_field(id, &value.to_string())?;
        }
        entries.end()
    }
}

impl<'de> Deserialize<'de> for ParameterValues {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("parameters", &KEYS, EntriesVisitor)
    }
}

struct EntriesVisitor;

impl<'de> Visitor<'de> for EntriesVisitor {
    type Value = ParameterValues;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the parameters of overlays, as `(name: \"value\")`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<ParameterValues, A::Error> {
        let declared = ParameterValues::declared();
        let mut values = ParameterValues::default();
        while let Some(Identifier(key)) = entries.next_key()? {
            let parameter = declared.iter().find(|parameter| parameter.id == key);
            let parameter = parameter.ok_or_else(|| de::Error::unknown_field(&key, &KEYS))?;
            if values.get(parameter).is_some() {
                return Err(de::Error::duplicate_field(parameter.id));
            }
            let text: String = entries.next_value()?;
            values.set(parameter, Some(parameter.parse(&text).map_err(de::Error::custom)?));
        }
        Ok(values)
    }
}
