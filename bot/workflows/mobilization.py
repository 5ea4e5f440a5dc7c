"""Establishing a mobilization center (MACS 421), which takes a vote."""

from collections.abc import Mapping, Sequence

from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.allocation import ClosedCenter
from bot.store.tables.foundation import Vote
from bot.ui.blocks import Button
from bot.workflows import filing, priorities, votes
from core.consensus import Outcome, consensus_of, voices_of
from core.names import listed
from core.reading.typed import at

KIND = "mobilization"
# Blocks 3 to 9: each one's label, and what the form asks of it.
BLOCKS = {
    "purpose": ("3. Purpose", "reason for the center"),
    "location": ("4. Location", "physical place of the center"),
    "agency": ("5. Agency", "agency and person responsible for operating the center"),
    "resources": ("6. Resources", "who will provide the resources for the center"),
    "ordering": ("7. Ordering", "procedures for dispatching resources out of center"),
    "time": ("8. Time", "how long will center be in operation"),
    "finance": ("9. Finance", "who is financially responsible for operating the center and for the resources in it"),
    "support": ("Logistic support", "how support costs for assigned resources will be handled"),
    "sharing": ("Resource ordering", "ordering and cost sharing while assigned to the center"),
}


def centers(ctx: Context) -> list[Vote]:
    """The adopted votes whose centers are still open. A vote's `subject` holds the form's blocks."""
    closed = {each.vote_id for each in ctx.store.all(ClosedCenter)}
    return [vote for vote in ctx.store.all(Vote, kind=KIND, state=Outcome.ADOPTED) if vote.id not in closed]


def place_of(blocks: Mapping[str, str]) -> str:
    return " ".join(blocks["location"].split())[:80]


def close_button(vote: Vote) -> Button:
    return Button("Close the center", "mobilization.close", vote.id, confirm=f"Close {place_of(vote.subject)}?")


def close(turn: Turn, vote: Vote) -> None:
    """Closes a center. Its MACS 421 stays as it was issued."""
    if vote.id not in {each.id for each in centers(turn)}:
        raise Refusal("That mobilization center is not open.")
    turn.store.add(ClosedCenter(vote_id=vote.id, at=turn.now))
    place = place_of(vote.subject)
    turn.journal.record("mobilization.closed", vote=vote.id, location=place)
    turn.messages.say(
        f"{at(turn.actor.user)} closed the mobilization center at {place}. Please tell your financial officers."
    )


def propose(turn: Turn, blocks: Mapping[str, str], payers: Sequence[str], replaces: Vote | None = None) -> None:
    """`payers` are the seats that pay, and the `finance` block says on what terms."""
    if blank := next((key for key in BLOCKS if key != "finance" and not blocks.get(key)), None):
        raise Refusal("The MACS 421 needs every block.", field=blank)
    if not (payers or blocks.get("finance")):
        raise Refusal("Say who pays: choose agencies here, or name others below.", field="payers")
    if replaces:
        votes.require_open(turn, replaces)
    place = place_of(blocks)
    terms, subject = consensus_of(voices_of(turn.roster.voting)), {**blocks, "payers": list(payers)}
    votes.propose(
        turn, KIND, f"establish a mobilization center at {place} (MACS 421)", terms, subject, replaces=replaces
    )


def filled_in(vote: Vote) -> dict[str, str]:
    payers = f"Paid by {listed(vote.subject['payers'])}." if vote.subject["payers"] else ""
    return {key: vote.subject[key] for key in BLOCKS} | {"finance": f"{payers} {vote.subject['finance']}".strip()}


def adopt(turn: Turn, vote: Vote) -> None:
    given = filled_in(vote)
    data = {
        **filing.dated(turn),
        "blocks": {key: {"label": label, "asks": asks, "text": given[key]} for key, (label, asks) in BLOCKS.items()},
        "approved": priorities.consensus_in_words(turn, vote),
    }
    turn.journal.record("mobilization.established", vote=vote.id, **given)
    turn.messages.say(
        f"Mobilization center established at {given['location']}. Please pass its MACS 421 to your financial officers.",
        [close_button(vote)],
    )
    turn.messages.attach(filing.issue(turn, "421", "pdf", "421", data))
