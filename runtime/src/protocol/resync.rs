//! Chooses the harmless request that gets a unit back in step.

use super::bytes::Frame;
use super::job::Job;
use super::pdu::{self, Shape};
use super::units::{Role, UnitState};
use crate::values::describe::{Span, TABLES};

/// Leaves in `probe` the request that must be answered before the job's own may be sent, if any.
pub(super) fn probe_before(
    job: &Job<'_>,
    unit: &UnitState,
    probe: &mut Option<Frame>,
) -> Option<Role> {
    let shape = Shape::of_request(job.request);
    let obstacle = unit.ledger.obstacle(shape, job.id)?;
    let (mut enough, mut furthest) = (None, None);
    for span in (0..).map_while(|at| harmless_read(job.request, unit, at)) {
        let own = Shape::of_read(span);
        let Some(reach) = unit.ledger.reach(own).filter(|_| own != shape) else { continue };
        // The least reach that is enough: an outage then uses up one shape, not all of them.
        if reach > obstacle && enough.is_none_or(|(least, _)| reach < least) {
            enough = Some((reach, span));
        }
        if furthest.is_none_or(|(most, _)| reach >= most) {
            furthest = Some((reach, span));
        }
    }
    let role = match unit.next_resort {
        _ if furthest.is_some() || unit.answers_loop_back => Role::Plain,
        _ if job.purpose.writes() || unit.ledger.reach(shape).is_none() => Role::LastResort,
        role => role,
    };
    // Every answered probe settles a little more, and the loop-back may settle all at once.
    let loop_back_turn = job.failures.wrapping_add(job.probes_answered) % 2 == 1;
    *probe = Some(match (enough.or(furthest.filter(|_| !loop_back_turn)), role) {
        (Some((_, span)), _) => pdu::read(span),
        (None, Role::SignOfLife) => Frame::from_slice(job.request),
        (None, _) => pdu::loop_back(0xA537),
    });
    Some(role)
}

/// One of the map's probes. With no map, only part of what the caller reads is known to be harmless.
fn harmless_read(request: &[u8], unit: &UnitState, at: u16) -> Option<Span> {
    if !unit.probes.is_empty() {
        return unit.probes.get(usize::from(at)).copied();
    }
    let (first, count) = (pdu::word_at(request, 1), pdu::word_at(request, 3));
    let table = TABLES.iter().find(|table| request.first() == Some(&table.read_function()))?;
    (at + 1 < count.min(4)).then(|| Span::new(*table, first, first.saturating_add(at)))
}
