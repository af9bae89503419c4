"""Python 3.11 gives a `cached_property` one lock for all the instances of its class; later versions give it none."""

from contextlib import nullcontext
from functools import cached_property

from kw2xpath.answer.answer import Answer
from kw2xpath.answer.inquiry import Inquiry
from kw2xpath.answer.results import Context, Group
from kw2xpath.answer.wording import Wording
from kw2xpath.engines.native.matches import Matches


def unlock_answers() -> None:
    """Take those locks from the objects that belong to one request, or a slow query would stall all the others."""
    for owner in (Answer, Inquiry, Wording, Context, Group, Matches):
        for member in vars(owner).values():
            if isinstance(member, cached_property):
                vars(member)["lock"] = nullcontext()
