//! One verdict and one thing to change, from the signal, the classic receivers and the packet together.

use aprs_probe::{Finding, Verdict};
use yew::prelude::*;

use super::internet::Outlook;
use super::table;
use super::trials::{Others, Trial};
use crate::components::{Notice, Severity};
use crate::screens::signal::views;

pub struct Conclusion {
    pub headline: &'static str,
    /// The one thing to change next.
    pub advice: String,
    finding: Option<Finding>,
    severity: Severity,
}

impl Conclusion {
    pub fn new(trial: &Trial, outlook: Option<&Outlook>) -> Self {
        let verdict = trial.verdict;
        let of_signal = |severity| Self {
            headline: verdict.headline(),
            advice: verdict.advice().into(),
            finding: verdict.finding(),
            severity,
        };
        let warning =
            |headline, advice| Self { headline, advice, finding: None, severity: Severity::Warning };
        let is_unheard =
            matches!(trial.others, Others::Margins(margins) if margins.iter().all(|it| it.db.is_none()));
        match (verdict, outlook.and_then(|outlook| outlook.first_change.clone())) {
            (Verdict::Healthy, _) if is_unheard => warning(
                "It decodes here, but in none of the classic receivers. No measurement shows why.",
                "Send it again. If that does no better, look at it under One signal.".into(),
            ),
            (Verdict::Healthy | Verdict::HealthySoFar(_), Some(change)) => warning(
                "Nothing is wrong with the transmitter's signal, but its packet needs a change.",
                change,
            ),
            (Verdict::Healthy | Verdict::HealthySoFar(_), None) => of_signal(Severity::Info),
            (Verdict::Faulty(_), _) => of_signal(Severity::Error),
            _ => of_signal(Severity::Warning),
        }
    }

    pub fn view(&self, trial: &Trial) -> Html {
        let lesser: Vec<_> =
            trial.findings.iter().filter(|&&finding| Some(finding) != self.finding).collect();
        let title = self.finding.map(|finding| format!("{finding}.")).unwrap_or_default();
        html! {
            <section class="panel" aria-label="Verdict">
                <div class="toolbar">
                    <h2>{ self.headline }</h2>
                    <span class="quiet">{ table::title(trial) }</span>
                </div>
                if let Some(packet) = &trial.packet { <code class="line">{ packet }</code> }
                <Notice severity={self.severity} {title}>
                    <p><b>{ "Change next: " }</b>{ &self.advice }</p>
                </Notice>
                if let Some(intended) = &trial.intended { { views::intended(intended, &trial.findings) } }
                if !lesser.is_empty() {
                    <p class="hint">{ "Also:" }for finding in lesser { { format!(" {finding}.") } }</p>
                }
            </section>
        }
    }
}
