//! Reads a Python `Rules` whose values by node are sequences.

use numpy::PyReadonlyArray1;
use pgr_core::game::{Cost, Demand, Placement, Rules, Update, Weights};
use pyo3::prelude::*;

use crate::convert::{choose, owned};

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

/// It reads the attributes of a `Demand` in Python.
#[derive(FromPyObject)]
struct Pairs<'py> {
    sources: PyReadonlyArray1<'py, u32>,
    targets: PyReadonlyArray1<'py, u32>,
    amounts: PyReadonlyArray1<'py, f64>,
}

fn demand(demand: &Bound<'_, PyAny>, gateways: &Bound<'_, PyAny>) -> PyResult<Option<Demand>> {
    Ok(match demand.extract::<Option<String>>() {
        Ok(None) => None,
        Ok(Some(word)) => {
            choose("demand", &word, &[("gateways", ())])?;
            Some(Demand::Gateways(gateways.extract()?))
        }
        Err(_) => {
            let Pairs { sources, targets, amounts } = demand.extract()?;
            let pairs = owned(&sources).into_iter().zip(owned(&targets)).zip(owned(&amounts));
            Some(Demand::Pairs(pairs.map(|((from, to), amount)| (from, to, amount)).collect()))
        }
    })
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
        demand: demand(&field("demand")?, &field("gateways")?)?,
        cost: cost.extract().map(Cost::Equal).or_else(|_| cost.extract().map(Cost::ByNode))?,
        refusers: field("refusers")?.extract()?,
    })
}
