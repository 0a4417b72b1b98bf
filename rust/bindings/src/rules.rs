//! Reads a Python `Rules` whose values by node are sequences.

use pgr_core::game::{Cost, Placement, Rules, Update, Weights};
use pyo3::prelude::*;

use crate::convert::choose;

const UPDATES: [(&str, Update); 3] = [
    ("imitate", Update::Imitate),
    ("imitate_best", Update::ImitateBest),
    ("best_response", Update::BestResponse),
];

const PLACEMENTS: [(&str, Placement); 5] = [
    ("random", Placement::Random),
    ("clustered", Placement::Clustered),
    ("sector", Placement::Sector),
    ("hubs", Placement::Hubs),
    ("earners", Placement::Earners),
];

pub fn placement(name: &str) -> PyResult<Placement> {
    choose("placement", name, &PLACEMENTS)
}

pub fn rules(rules: &Bound<'_, PyAny>) -> PyResult<Rules> {
    let field = |name: &str| rules.getattr(name);
    let weights = |name: &str| {
        let value = field(name)?;
        match value.extract::<Option<String>>() {
            Ok(None) => Ok(Weights::Equal),
            Ok(Some(word)) => choose(name, &word, &[("degree", ())]).map(|()| Weights::Degree),
            Err(_) => value.extract().map(Weights::ByNode),
        }
    };
    let (compare, cost) = (field("compare")?.extract::<String>()?, field("cost")?);
    Ok(Rules {
        noise: field("noise")?.extract()?,
        update: choose("update", &field("update")?.extract::<String>()?, &UPDATES)?,
        per_link: choose("compare", &compare, &[("total", false), ("per_link", true)])?,
        mutation: field("mutation")?.extract()?,
        revision: field("revision")?.extract()?,
        commitment: field("commitment")?.extract()?,
        fee: field("fee")?.extract()?,
        detour: field("detour")?.extract()?,
        boycott: field("boycott")?.extract()?,
        messages: field("messages")?.extract()?,
        sends: weights("sends")?,
        receives: weights("receives")?,
        cost: cost.extract().map(Cost::Equal).or_else(|_| cost.extract().map(Cost::ByNode))?,
        refusers: field("refusers")?.extract()?,
    })
}
