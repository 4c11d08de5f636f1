//! The value of a device's attribute. Inventories spell one value in several ways, and some hold lists.

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct AttributeValue {
    /// How it is shown. For a list, its items with commas between them.
    text: String,
    /// What else it equals: a choice's label and slug, and each item of a list.
    others: Vec<String>,
    /// It is a list of more than one item.
    is_several: bool,
}

impl AttributeValue {
    /// The first spelling is the one shown. Empty ones are passed over, so there may be no value.
    pub fn spelt<S: AsRef<str>>(spellings: impl IntoIterator<Item = S>) -> Option<Self> {
        let mut value = Self::default();
        for spelling in spellings {
            // Web pages and spreadsheets leave spaces that nobody can see, or type in a spec.
            value.add(&spelling.as_ref().trim().replace('\u{a0}', " "));
        }
        (!value.text.is_empty()).then_some(value)
    }

    pub fn list(mut items: Vec<Self>) -> Option<Self> {
        if items.len() < 2 {
            return items.pop();
        }
        let text = items.iter().map(Self::text).collect::<Vec<_>>().join(", ");
        let others = items.iter().flat_map(Self::spellings).map(str::to_owned).collect();
        Some(Self { text, others, is_several: true })
    }

    fn add(&mut self, spelling: &str) {
        if self.text.is_empty() {
            spelling.clone_into(&mut self.text);
        } else if !spelling.is_empty() && !self.spellings().any(|known| known == spelling) {
            self.others.push(spelling.to_owned());
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_several(&self) -> bool {
        self.is_several
    }

    /// All that it equals.
    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.text).chain(&self.others).map(String::as_str)
    }

    /// The one value that both are spellings of, if there is one.
    pub fn united(&self, other: &Self) -> Option<Self> {
        let is_same = if self.is_several || other.is_several {
            self.text == other.text
        } else {
            self.spellings().any(|one| other.spellings().any(|other| one == other))
        };
        let mut both = is_same.then(|| self.clone())?;
        for spelling in other.spellings() {
            both.add(spelling);
        }
        Some(both)
    }
}
