"""Proposing a mobilization center (MACS 421)."""

from bot.errors import Refusal
from bot.runtime.access import COORDINATOR
from bot.runtime.context import Context
from bot.runtime.incoming import FormSubmission
from bot.runtime.routes import Details, Routes, VoteKind
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.ui.blocks import Block, Button, Buttons, Message, Section
from bot.ui.forms import Checks, Field, Form, Text, same
from bot.ui.text import labeled
from bot.workflows import mobilization
from bot.workflows.mobilization import BLOCKS
from core.consensus import Outcome

routes = Routes()
WHO = COORDINATOR.within("macs")
# Lets all nine blocks fit the vote's card, so that nobody concurs with text that they were not shown.
LONGEST_BLOCK = 1_000
_REVISE = "vote:"


def _on_its_vote(ctx: Context, vote: Vote) -> list[Block]:
    blocks = [Section(labeled(BLOCKS[key][0], text)) for key, text in mobilization.filled_in(vote).items()]
    return [
        *blocks,
        Buttons(
            [Button("Revise", "mobilization.propose", f"{_REVISE}{vote.id}")] if vote.state == Outcome.OPEN else []
        ),
    ]


routes.votes[mobilization.KIND] = VoteKind(mobilization.adopt, _on_its_vote)


@routes.command("macs 421", WHO, "Propose a mobilization center", "[LOCATION]", "mobilization.propose", "(?s).+")
def propose(turn: Turn, words: str) -> None:
    """Never runs: the route opens its form for any arguments, and they become the location."""


@routes.command("macs 421 close", WHO, "Close a mobilization center")
def offer_to_close(turn: Turn, words: str) -> None:
    if not (centers := mobilization.centers(turn)):
        raise Refusal("No mobilization center is open.")
    rows = [Section(mobilization.place_of(vote.subject), mobilization.close_button(vote)) for vote in centers]
    turn.messages.tell(Message("Open mobilization centers", rows))


@routes.button("mobilization.close", WHO)
def close(turn: Turn, value: str) -> None:
    mobilization.close(turn, turn.store.get(Vote, value))


def _revised(ctx: Context, vote_id: str) -> Vote | None:
    vote = ctx.store.get(Vote, vote_id) if vote_id else None
    if vote and vote.kind != mobilization.KIND:
        raise Refusal("That vote is not on a mobilization center.")
    return vote


@routes.form("mobilization.propose", WHO)
def form(ctx: Context, value: str) -> Form:
    vote_id = value.removeprefix(_REVISE) if value.startswith(_REVISE) else ""
    given = vote.subject if (vote := _revised(ctx, vote_id)) else {"location": value}
    parts: list[Field] = []
    for key, (label, asks) in BLOCKS.items():
        if key == "finance":
            parts.append(
                Checks(
                    "payers", "9. Finance: who pays", same(ctx.roster.agencies), given.get("payers", ()), optional=True
                )
            )
            label, asks = "Shares, and anyone else who pays", "for operating the center, and for the resources in it"
        parts.append(
            Text(key, label, given.get(key, ""), multiline=True, optional=key == "finance", hint=asks.capitalize())
        )
    return Form("Mobilization center", parts, "Put to the vote", vote_id)


@routes.submission("mobilization.propose")
def submitted(turn: Turn, answers: FormSubmission) -> None:
    blocks = {key: answers.text(key) for key in BLOCKS}
    if long := next((key for key, text in blocks.items() if len(text) > LONGEST_BLOCK), None):
        raise Refusal(f"Keep a block to {LONGEST_BLOCK:,} characters, so that the voters see all of it.", field=long)
    mobilization.propose(turn, blocks, answers.chosen("payers"), _revised(turn, answers.about))


@routes.status
def status(ctx: Context) -> Details:
    return {"mobilization_centers": [mobilization.filled_in(vote) for vote in mobilization.centers(ctx)]}
