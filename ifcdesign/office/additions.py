"""Reads what an office adds, and adds it to the results of a run."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ifcdesign.checks.case import Case
from ifcdesign.detailing.coverage import all_specs
from ifcdesign.loading import Loading
from ifcdesign.office.added_rules import AddedRule, added_rules
from ifcdesign.office.limits import FAMILY, Limit
from ifcdesign.read.annex import added_annexes
from ifcdesign.read.forces.readers import ForceFile, added_readers, claimant
from ifcdesign.read.forces.vocabulary import load_vocabulary
from ifcdesign.read.ifc.chosen_members import chosen_members
from ifcdesign.read.ifc.file import Model
from ifcdesign.read.project import Project, read_project
from ifcdesign.read.typed import shown, spelled, suggestion
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.entry_points import Plugin
from ifcdesign.structure.result import Basis, Check, Detail, MemberResult, Run, Status
from ifcdesign.structure.surroundings import Surroundings

_OUTCOMES = {Status.PASS: "passes", Status.FAIL: "fails", Status.NOT_CHECKED: "did not run"}


@dataclass(frozen=True, slots=True, eq=False)
class Office:
    """`sources` are the files that hold `[[rules]]`, each with its limits. Holds no code, so that it can travel."""

    sources: tuple[tuple[Project, tuple[Limit, ...]], ...] = ()
    plugins: tuple[Plugin, ...] = ()

    @classmethod
    def of(cls, project: Project) -> "Office":
        """Loads every plug-in, so that a broken one stops the run before any work."""
        rules = added_rules()
        plugins = dict.fromkeys((*(rule.plugin for rule in rules), *added_readers(), *added_annexes()))
        ids = [spec.id for spec in (*all_specs(), *(spec for rule in rules for spec in rule.specs))]
        files = dict.fromkeys(map(project.beside, project.rule_files))
        sources = [source for source in (*map(_rule_file, files), project) if source.rules]
        names: Counter[str] = Counter()
        return cls(tuple((source, tuple(_limits(source, ids, names))) for source in sources), tuple(plugins))

    def applied(self, run: Run, model: Model, loading: Loading) -> Run:
        rules = added_rules() if self.plugins else []
        if not rules and not self.sources:
            return run
        results = [_with_rules(result, rules, run.design_basis, loading) for result in run.results]
        members, notices = [result.member for result in results], list(run.notices)
        found: list[list[Check]] = [[] for _ in results]
        for source, limits in self.sources:
            chosen, warnings = chosen_members(model, members, source)
            notices += warnings
            for limit, indices in zip(limits, chosen, strict=True):
                for index in indices:
                    found[index].append(limit.check(results[index]))
        finished = (
            _listed(_with_limits(result, checks), len(before.checks))
            for before, result, checks in zip(run.results, results, found, strict=True)
        )
        return replace(run, results=tuple(finished), notices=tuple(notices))

    def plugins_used(self, project: Project, force_files: Sequence[Path], basis: DesignBasis) -> list[Plugin]:
        """Every one that has checks, and the readers and the annex that this run needed."""
        claimants = set()
        if any(plugin.group == "force_readers" for plugin in self.plugins):
            readers, words = added_readers(), load_vocabulary()
            claimants = {
                claimant(ForceFile(path, project.forces.for_file(path), words), readers) for path in force_files
            }
        annex = ("annexes", basis.annex.id)
        return [p for p in self.plugins if p.group == "checks" or p in claimants or (p.group, p.name) == annex]


def _rule_file(path: Path) -> Project:
    file = read_project(path)
    if stray := sorted(file.model_fields_set - {"path", "rules"}):
        raise file.refuse((stray[0],), "A file of rules holds only [[rules]].", "Move this to the project file.")
    if not file.rules:
        raise file.refuse((), "The file has no [[rules]].", "Add some, or take the file out of rule_files.")
    return file


def _limits(source: Project, check_ids: Sequence[str], names: Counter[str]) -> Iterator[Limit]:
    """`names` counts the ids that have been handed out."""
    for index, rule in enumerate(source.rules):
        check = rule.check and spelled(rule.check, check_ids)
        if rule.check and not check:
            problem = f"There is no check {shown(rule.check)}."
            raise source.refuse(("rules", index, "check"), problem, suggestion(rule.check, check_ids))
        if rule.name and names[rule.name]:
            raise source.refuse(("rules", index, "name"), f"Another rule is named {rule.name}.", "Rename one of them.")
        name = stem = rule.name or rule.quantity
        while names[name]:
            names[stem] += 1
            name = f"{stem}_{names[stem]}"
        names[name] += 1
        place = f"{source.path.name if source.path else 'project'}, rules {index + 1}"
        yield Limit.of(rule.model_copy(update={"check": check}), name, place)


def _with_rules(result: MemberResult, rules: Sequence[AddedRule], basis: DesignBasis, loading: Loading) -> MemberResult:
    member = result.member
    # A rule that passes must not give a verdict to a member that has none.
    if not rules or result.status is Status.NOT_CHECKED or member.body is None or result.forces is None:
        return result
    around = loading.surroundings.get(member.global_id, Surroundings())
    case = Case(member, member.body, result.forces, basis, result.cage, around)
    for verdict in filter(None, [rule.verdict(case) for rule in rules]):
        result = replace(
            result,
            checks=(*result.checks, *verdict.checks),
            basis=Basis.ESTIMATED if verdict.estimated else result.basis,
            assumptions=tuple(dict.fromkeys((*result.assumptions, *verdict.assumptions))),
            not_covered=tuple(dict.fromkeys((*result.not_covered, *verdict.not_covered))),
            notices=(*result.notices, *verdict.notices),
        )
    return result


def _with_limits(result: MemberResult, checks: Sequence[Check]) -> MemberResult:
    """A member with no verdict can still break a limit. That it also lacks a quantity would only hide its reason."""
    if result.status is Status.NOT_CHECKED:
        checks = [check for check in checks if check.status is not Status.NOT_CHECKED]
    return replace(result, checks=(*result.checks, *checks)) if checks else result


def _listed(result: MemberResult, built_in: int) -> MemberResult:
    """The IFC and the workbook show only the governing check, so the remedy and a detail tell of the added ones."""
    added = result.checks[built_in:]
    if not added:
        return result
    text = " ".join(dict.fromkeys(f"{check.id} {_OUTCOMES[check.status]}." for check in added))
    detail = Detail(f"{FAMILY}.checks", "checks of the office", "Plug-ins and office rules", text)
    asked = [
        (c.remark or f"Meet the limit on {c.title} ({c.clause})").rstrip(".") for c in added if c.status is Status.FAIL
    ]
    remedy = ". ".join(dict.fromkeys(filter(None, (result.remedy, *asked)))) or None
    return replace(result, details=(*result.details, detail), remedy=remedy)
