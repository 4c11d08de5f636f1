//! Drafts an intent, and extends a spec to expect an outcome.
//!
//! A draft starts as "nothing changes". Each round checks it, and adds items for the outcomes that are left
//! and do no harm. So the draft that is given out has been checked as it stands.

use super::driver::{CheckRequest, Driver};
use super::error::RunError;
use super::look::{LookRequest, NO_CHANGE};
use super::needs::{Needs, Wish};
use super::pool::Pool;
use super::sealed::Packed;
use super::task::{Reply, Task, expect_reply};
use crate::report::draft::Purpose;
use crate::report::{Verdict, phrases};

/// Whole devices, then the other outcomes, then what those items bring out or fail to do.
const MAX_ROUNDS: usize = 6;

pub struct Draft {
    pub text: String,
    /// Some path or mark differs.
    pub has_changed: bool,
}

impl<P: Pool> Driver<P> {
    /// The whole spec, extended to pass one outcome of the last check.
    pub async fn expect(&self, outcome: String, reason: Option<String>) -> Result<String, RunError> {
        let wish = Wish::Expect { outcome, reason };
        let needs = self.needs(&wish).await?;
        Ok(expect_reply!(self.pool.ask(0, Task::Write { wish, needs }).await?, Reply::Spec(spec) => spec))
    }

    /// It takes the place of the last check.
    pub async fn draft(&self, request: LookRequest) -> Result<Draft, RunError> {
        let LookRequest { inputs, granularity, group_by } = request;
        let mut request = CheckRequest { spec: NO_CHANGE.to_owned(), inputs, granularity, group_by, strict: false };
        for purpose in [Purpose::Draft, Purpose::CautiousDraft] {
            request.spec = NO_CHANGE.to_owned();
            let conclusion = self.check(&request).await?;
            if let Some(problem) = conclusion.problems.first() {
                return Err(RunError::declined(format!(
                    "nothing is drafted from part of a change: {}",
                    phrases::problem(problem)
                )));
            }
            if let Some(text) = self.improve(&mut request, purpose).await? {
                return Ok(Draft { text, has_changed: conclusion.verdict == Verdict::Fail });
            }
        }
        Err(RunError::declined("no draft was found that excuses no drop and no loop"))
    }

    /// Goes on from the check of an intent with no items. `None` if the draft comes to excuse harm.
    async fn improve(&self, request: &mut CheckRequest, purpose: Purpose) -> Result<Option<String>, RunError> {
        let mut items = Vec::new();
        let mut round = 1;
        loop {
            let wish = Wish::Draft { items, purpose };
            let needs = self.needs(&wish).await?;
            let redraft =
                expect_reply!(self.pool.ask(0, Task::Write { wish, needs }).await?, Reply::Redraft(redraft) => redraft);
            if redraft.excuses_harm {
                return Ok(None);
            }
            if round == MAX_ROUNDS {
                return Ok(Some(redraft.text));
            }
            let Some((next_items, next_spec)) = redraft.next else { return Ok(Some(redraft.text)) };
            items = next_items;
            request.spec = next_spec;
            round += 1;
            match self.check_loaded(request).await {
                Ok(conclusion) if conclusion.problems.is_empty() => {}
                // The longer draft passes a limit, so the last one stands.
                Ok(_) | Err(RunError::Refused(_)) => return Ok(Some(redraft.text)),
                Err(error) => return Err(error),
            }
        }
    }

    async fn needs(&self, wish: &Wish) -> Result<Vec<Packed<Needs>>, RunError> {
        self.tell_topics().await?;
        let mut needs = Vec::new();
        for reply in self.ask_each(Task::Needs { wish: wish.clone() }).await? {
            needs.push(expect_reply!(reply, Reply::Needs(some) => some));
        }
        Ok(needs)
    }
}
