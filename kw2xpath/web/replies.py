"""The replies of the API. The library makes their content; these models describe it in OpenAPI."""

import json
from collections.abc import Mapping
from typing import Any, Literal

from fastapi import Response
from pydantic import BaseModel, Field


def reply(content: object, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return Response(json.dumps(content), status, headers, "application/json")


def problem(status: int, cause: str, remedy: str = "", headers: Mapping[str, str] | None = None) -> Response:
    return reply({"cause": cause, "remedy": remedy}, status, headers)


class Problem(BaseModel):
    cause: str
    remedy: str = Field(description="What to try. It may be empty.")


class Result(BaseModel):
    file: str
    document: str | int | None = Field(None, description="Where the file holds several documents.")
    line: int
    location: str = Field(description="An XPath 1.0 expression for this one node.")
    xml: str | None = Field(None, description="Left out with `layout`.")
    lines: list[list[tuple[str, Literal["", "markup", "match", "aside"]]]] | None = Field(
        None, description="With `layout`: each line as runs of text, each with its role."
    )


class Page(BaseModel):
    path: str
    count: int = Field(description="The results of the whole group.")
    results: list[Result]


class Group(Page):
    xpath: str


class Translation(BaseModel):
    xpath: str | None = Field(description="Null if nothing is found.")
    namespaces: dict[str, str]
    xpath_version: str
    xpath_note: str


class Answer(Translation):
    query: str
    engine: str
    count: int
    groups: list[Group]
    warnings: list[str]
    reason: str | None = Field(None, description="Why nothing was found.")
    absent: dict[str, list[str]] | None = Field(None, description="Keywords that occur nowhere, with close words.")
    reading: int | None = Field(None, description="The number of the reading that was asked for.")
    readings: list[dict[str, Any]] | None = None
    explain: dict[str, Any] | None = None


class LabelPath(BaseModel):
    path: str
    count: int
    entity: bool


class Schema(BaseModel):
    namespaces: dict[str, str]
    count: int
    paths: list[LabelPath] = Field(description="In preorder.")


class Completion(BaseModel):
    text: str
    kind: Literal["name", "word"]
    count: int = Field(description="About how many nodes have it.")


class Completions(BaseModel):
    completions: list[Completion]


class Comparison(BaseModel):
    agree: bool
    queries: list[str]
    repeat: int
    reference: str | None
    engines: list[dict[str, Any]]
    skipped: dict[str, str]


class About(BaseModel):
    files: list[str] = Field(description="The first few.")
    file_count: int
    engines: list[str] = Field(description="Those that a request may name. The first is the default.")
    examples: list[str] = Field(description="Queries drawn from the data.")
    warnings: list[str] = Field(description="What was repaired or left out when the data was read.")
