//! The JSON of each command, which `docs/commands.md` describes.
//!
//! Users' text has its active characters replaced here. Escapes would only put them off until a
//! script prints the field.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::explanation::Section;
use crate::answer::{
    Acceptance, Commitment, Comparison, Constraints, Contender, Enclosure, Evaluation, Explanation,
    Exploitation, HostileTies, OneShot, PlayOutcome, Standing, Statement, Threat,
};
use crate::base::number::Rational;
use crate::base::{Status, Strategy};
use crate::check::{Class, Rejection, inert};
use crate::game::{Game, Objective, Player, Profile};
use crate::learn::{Algorithm, PlayPhase};
use crate::solve::{CertifiedGuarantee, Solution, Validity, Verdict};

/// Makes an answer serialize as the value that the expression builds from it.
macro_rules! serialize_as {
    ($answer:ty, $build:expr) => {
        impl Serialize for $answer {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $build(self).serialize(serializer)
            }
        }
    };
}

serialize_as!(Solution, |solution: &Self| Commitment::from(
    solution.clone()
));
serialize_as!(Commitment, CommitmentFields::of);
serialize_as!(Explanation, ExplanationFields::of);
serialize_as!(Comparison, ComparisonFields::of);
serialize_as!(Evaluation, of_evaluation);
serialize_as!(Exploitation, of_exploitation);
serialize_as!(Acceptance, of_acceptance);
serialize_as!(Rejection, of_rejection);
serialize_as!(Validity, of_validity);
serialize_as!(OneShot, of_one_shot);
serialize_as!(PlayOutcome, of_play);

/// The field `status` is there only if the work fell short.
fn unless_complete(status: Status) -> Option<Status> {
    (status != Status::Complete).then_some(status)
}

fn with_status(mut fields: Value, status: Status) -> Value {
    if let Some(status) = unless_complete(status) {
        fields["status"] = json!(status);
    }
    fields
}

fn add_guarantee(fields: &mut Value, guarantee: Option<&CertifiedGuarantee>) {
    if let (Value::Object(fields), Value::Object(added)) = (fields, json!(guarantee)) {
        fields.extend(added);
    }
}

fn type_name(game: &Game, index: usize) -> String {
    inert::line(&game.type_name(index))
}

#[derive(Serialize)]
struct CommitmentFields<'a> {
    class: Class,
    objective: String,
    lower: &'a Rational,
    upper: &'a Rational,
    exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    playable: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spite: Option<&'a Rational>,
    #[serde(flatten)]
    guarantee: Option<&'a CertifiedGuarantee>,
    #[serde(skip_serializing_if = "Option::is_none")]
    without_spite: Option<Enclosure>,
    no_swap_regret: Option<&'a Rational>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mix: Option<Strategy>,
    types: Vec<OfferFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<&'a Explanation>,
}

#[derive(Serialize)]
struct OfferFields<'a> {
    name: String,
    profile: &'a Profile,
    opponent_value: &'a Rational,
    learner_value: &'a Rational,
}

impl<'a> CommitmentFields<'a> {
    fn of(commitment: &'a Commitment) -> Self {
        let solution = commitment.solution();
        let offer = |index: usize| OfferFields {
            name: type_name(solution.game(), index),
            profile: &solution.profiles()[index],
            opponent_value: &solution.opponent_values()[index],
            learner_value: &solution.learner_values()[index],
        };
        Self {
            class: solution.class(),
            objective: solution.objective().to_string(),
            lower: solution.lower(),
            upper: solution.upper(),
            exact: solution.is_exact(),
            status: unless_complete(commitment.status()),
            playable: (!solution.is_playable()).then_some(false),
            spite: solution.spite(),
            guarantee: solution.guarantee(),
            without_spite: commitment.without_spite().map(Enclosure::of),
            no_swap_regret: solution.baseline().map(|baseline| &baseline.value),
            mix: solution.mix(),
            types: (0..solution.game().types()).map(offer).collect(),
            explanation: commitment.explanation(),
        }
    }
}

#[derive(Serialize)]
struct ExplanationFields<'a> {
    offers: &'a [Vec<usize>],
    threat: &'a Threat,
    #[serde(flatten)]
    constraints: &'a Constraints,
    hostile_ties: &'a Option<HostileTies>,
    sections: Vec<Section>,
}

impl<'a> ExplanationFields<'a> {
    fn of(explanation: &'a Explanation) -> Self {
        Self {
            offers: &explanation.offers,
            threat: &explanation.threat,
            constraints: &explanation.constraints,
            hostile_ties: &explanation.hostile_ties,
            sections: explanation.sections(),
        }
    }
}

#[derive(Serialize)]
struct ComparisonFields<'a> {
    objective: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    spite: Option<&'a Rational>,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    rows: Vec<StandingFields<'a>>,
}

#[derive(Serialize)]
struct StandingFields<'a> {
    name: Contender,
    lower: Option<&'a Rational>,
    upper: Option<&'a Rational>,
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    playable: Option<bool>,
}

impl<'a> ComparisonFields<'a> {
    fn of(comparison: &'a Comparison) -> Self {
        let row = |standing: &'a Standing| StandingFields {
            name: standing.contender,
            lower: standing.bounds.as_ref().map(|bounds| &bounds.lower),
            upper: standing.bounds.as_ref().map(|bounds| &bounds.upper),
            certified: standing.certified,
            status: unless_complete(standing.status),
            playable: (!standing.playable).then_some(false),
        };
        Self {
            objective: comparison.objective.to_string(),
            spite: comparison.spite.as_ref(),
            status: unless_complete(comparison.status()),
            rows: comparison.standings.iter().map(row).collect(),
        }
    }
}

/// A type that is not done keeps its place, with `null` for its values.
fn of_evaluation(evaluation: &Evaluation) -> Value {
    let mut types = Vec::new();
    for (index, takings) in evaluation.by_type.iter().enumerate() {
        let takings = takings.as_ref();
        types.push(json!({
            "name": type_name(&evaluation.game, index),
            "opponent_value": takings.map(|found| &found.opponent_value),
            "opponent_value_at_most": takings.map(|found| &found.opponent_value_at_most),
            "least": takings.map(|found| &found.least),
            "most": takings.map(|found| &found.most),
            "least_profile": takings.map(|found| &found.least_profile),
            "most_profile": takings.map(|found| &found.most_profile),
        }));
    }
    let fields = json!({
        "menu": evaluation.menu.kind(),
        "known_valid": evaluation.is_known_valid(),
        "objective": evaluation.objective.to_string(),
        "slack": evaluation.slack,
        "exact": evaluation.is_exact(),
        "least": evaluation.least,
        "most": evaluation.most,
        "types": types,
    });
    with_status(fields, evaluation.status)
}

/// A type for which no play was found keeps its place, with `null` for its values.
fn of_exploitation(exploitation: &Exploitation) -> Value {
    let game = &exploitation.game;
    let action_name = |&action: &usize| inert::line(&game.action_name(Player::Learner, action));
    let of_phase = |phase: &PlayPhase| {
        json!({
            "share": phase.share,
            "mix": phase.mix,
            "leaders": phase.leaders.iter().map(action_name).collect::<Vec<_>>(),
            "leader_indices": phase.leaders,
        })
    };

    let mut types = Vec::new();
    for (index, found) in exploitation.by_type.iter().enumerate() {
        let found = found.as_ref();
        let play = found.map(|found| &found.play);
        types.push(json!({
            "name": type_name(game, index),
            "opponent_value": play.map(|play| &play.opponent_value),
            "learner_value": play.map(|play| &play.learner_value),
            "phases": play.map(|play| play.phases.iter().map(of_phase).collect::<Vec<_>>()),
            "phases_searched": found.map(|found| found.phases_searched),
            "opponent_value_at_most": found.map(|found| &found.opponent_value_at_most),
            "least": found.map(|found| &found.least),
            "most": found.map(|found| &found.most),
            "exact": found.map(|found| found.exact),
            "stackelberg_value": found.map(|found| &found.stackelberg_value),
        }));
    }
    let fields =
        json!({"phases": exploitation.phases, "bound": exploitation.bound, "types": types});
    with_status(fields, exploitation.status)
}

fn of_acceptance(acceptance: &Acceptance) -> Value {
    let mut fields = match &acceptance.statement {
        Statement::Optimum { objective, bounds } => {
            let mut fields = json!({
                "class": bounds.class,
                "objective": objective.to_string(),
                "lower": bounds.lower,
                "upper": bounds.upper,
            });
            if let Some(spite) = &bounds.spite {
                fields["spite"] = json!(spite);
            }
            add_guarantee(&mut fields, bounds.guarantee.as_ref());
            if let Objective::Priors(priors) = objective {
                fields["priors"] = json!(priors);
            }
            fields
        }
        Statement::Caps { caps, verdict } => {
            let mut fields = of_verdict(verdict);
            fields["caps"] = json!(caps);
            fields
        }
    };
    fields["accepted"] = json!(true);
    fields["game_matched"] = json!(acceptance.game_matched);
    fields["playable"] = json!(acceptance.statement.is_playable());
    fields
}

fn of_rejection(rejection: &Rejection) -> Value {
    json!({"accepted": false, "rule": rejection.rule(), "reason": rejection.to_string()})
}

fn of_verdict(verdict: &Verdict) -> Value {
    match verdict {
        Verdict::Valid => json!({"verdict": "valid"}),
        Verdict::ValidWithin(slack) => json!({"verdict": "valid-within", "slack": slack}),
        Verdict::Invalid(witness) => json!({"verdict": "invalid", "witness": witness}),
    }
}

fn of_validity(validity: &Validity) -> Value {
    with_status(of_verdict(validity.verdict()), validity.status())
}

/// A type that is not solved keeps its place, with `null` for its values.
fn of_one_shot(one_shot: &OneShot) -> Value {
    let game = &one_shot.game;
    let action_name = |action| inert::line(&game.action_name(one_shot.follower(), action));

    let mut types = Vec::new();
    for (index, solved) in one_shot.equilibria.by_type.iter().enumerate() {
        let solved = solved.as_ref();
        let response = solved.map(|found| found.response);
        types.push(json!({
            "name": type_name(game, index),
            "value": solved.map(|found| &found.value),
            "strategy": solved.map(|found| &found.strategy),
            "response": response.map(action_name),
            "response_index": response,
            "follower_value": solved.map(|found| &found.follower_value),
        }));
    }
    let fields = json!({"leader": one_shot.leader, "types": types});
    with_status(fields, one_shot.equilibria.status)
}

fn of_play(outcome: &PlayOutcome) -> Value {
    let PlayOutcome { last, promise, .. } = outcome;
    let mut fields = json!({
        "rounds": last.rounds,
        "opponent": inert::line(&outcome.opponent_sentence()),
        "learner_value": last.learner_value,
        "opponent_values": last.averages.opponent_values,
        "regret": last.averages.regret,
        "swap_regret": last.averages.swap_regret,
        "distance": outcome.distance(),
        "aborts": 0,
        "promised": {
            "learner_value": promise.learner_value,
            "least_learner_value": promise.least_learner_value,
            "caps": promise.caps,
            "opponent_values": last.guarantee.opponent_values,
            "regret": last.guarantee.regret,
            "swap_regret": last.guarantee.swap_regret,
        },
    });

    match &outcome.learner {
        Algorithm::Maximin(learner) => {
            fields["aborts"] = json!(learner.aborts());
            fields["level"] = json!(learner.level());
            fields["level_caps"] = json!(learner.caps());
            fields["level_settled"] = json!(promise.level_settled);
        }
        Algorithm::Committed(learner) => {
            fields["fell_back"] = json!(learner.has_fallen_back());
            fields["deviation_round"] = json!(learner.deviation_round());
            if let Some(spite) = learner.spite() {
                fields["spite"] = json!(spite);
            }
            add_guarantee(&mut fields, learner.certified_guarantee());
        }
        Algorithm::Other(_) => fields["distance"] = Value::Null,
        _ => {}
    }
    with_status(fields, outcome.status)
}
