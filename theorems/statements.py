"""Put a file's statements together into a `Tree`, and refuse what a statement may not say."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from lark import Token

from projectdata.errors import InputError
from theorems.data import fitted
from theorems.errors import File, Span
from theorems.names import Counter, Names, described
from theorems.parsing import span_of, statements
from theorems.shapes import Typist, shape_of, written
from theorems.tree import (
    SCALAR,
    Claim,
    Example,
    Let,
    Node,
    Objective,
    Requirement,
    Rows,
    Shape,
    Tree,
    Variable,
)

_CLAIMS = ("value", "solution", "greatest", "least", "solutions", "solutions_where", "solvable", "fact")
_GROUPS = {"minimise": "objective", "maximise": "objective", **dict.fromkeys(_CLAIMS, "claim")}
_PATH_OPERATORS = {
    "star": "^*",
    "Tr": "Tr",
    "lambda": "lambda",
    "critical": "critical",
    "residual": "residual",
}
_DATA = ("given", "output")


def read_tree(file: File) -> Tree:
    return _Reader(file).tree()


class _Reader:
    def __init__(self, file: File) -> None:
        self.file, self.names = file, Names(file)
        self.typist = Typist(self.names)
        self.found: dict[str, list[tuple[Any, Span]]] = defaultdict(list)
        for tree, span in statements(file):
            self.found[_GROUPS.get(tree.data, tree.data)].append((tree, span))

    def tree(self) -> Tree:
        """Declarations come first and then the lets, so the order of the other statements is free."""
        if not self.found:
            raise InputError(f"{self.file.name}: holds no statement")
        self._require_one_problem()
        self.given = self._declared("given", "given")
        self.unknowns = self._declared("find", "unknown")
        self.outputs = self._declared("output", "output")
        self.names.later = {tree.children[0] for tree, _ in self.found["let"]}
        self.lets = tuple(self._let(*each) for each in self.found["let"])
        return Tree(
            self.file,
            self._text("title"),
            self._text("source"),
            tuple(name for name, meaning in self.names.meanings.items() if meaning == Counter("size")),
            self.given,
            self.outputs,
            self.unknowns,
            tuple(self._assumption(*each) for each in self.found["assume"]),
            self.lets,
            next((self._objective(*each) for each in self.found["objective"]), None),
            tuple(self._constraint(*each) for each in self.found["subject_to"]),
            tuple(self._claim(*each) for each in self.found["claim"]),
            tuple(self._example(*each) for each in self.found["example"]),
            bool(self.found["expect_refuted"]),
        )

    def _place(self, span: Span) -> tuple[int, Span]:
        return self.file.line_of(span), span

    def _text(self, kind: str) -> str:
        return "; ".join(" ".join((tree.children[0] or "").split()) for tree, _ in self.found[kind])

    def _require_one_problem(self) -> None:
        stated = [span for kind in ("objective", "subject_to") for _, span in self.found[kind]]
        stated += [span for tree, span in self.found["claim"] if tree.data != "fact"]
        finds = [span for _, span in self.found["find"]]
        if stated and not finds:
            raise self.file.error(min(stated), "there are no unknowns", "Declare them, as in: find x[n]")
        again = [span for _, span in self.found["objective"][1:]]
        again += [span for span in finds[1:] if stated and span > min(stated)]
        if again:
            raise self.file.error(min(again), "a file has at most one problem", "Move this to another file.")

    def _declared(self, statement: str, role: Any) -> tuple[Variable, ...]:
        variables = []
        for tree, _ in self.found[statement]:
            for declaration in tree.children[0].children:
                for size in declaration.children[1].children if declaration.children[1] else ():
                    if size.data == "name" and size.children[0] not in self.names.meanings:
                        self.names.declare(size.children[0], Counter("size"))
                variables.append(self._variable(declaration, role))
                self.names.declare(declaration.children[0], variables[-1])
        return tuple(variables)

    def _variable(self, declaration: Any, role: Any) -> Variable:
        name, sizes, with_zeros = declaration.children
        if sizes and len(sizes.children) > 2:
            raise self.file.error(span_of(sizes), "there are more than two sizes", "Write A[m,n] or x[n].")
        declared = tuple(map(self.typist.size, sizes.children)) if sizes else ()
        return Variable(str(name), role, declared, role in _DATA or bool(with_zeros), span_of(declaration))

    def _let(self, tree: Any, span: Span) -> Let:
        name, braces, formula = tree.children
        parameters = braces.children if braces else []
        with self.names.within((parameter, Counter("index")) for parameter in parameters):
            let = Let(
                *self._place(span), str(name), tuple(map(str, parameters)), self.typist.formula(formula)
            )
        self.names.declare(name, let)
        return let

    def _only(self, node: Node, roles: Collection[str], advice: str) -> Node:
        """Refuse a variable of any other role, also where a let brings it in."""
        for part in node.walk():
            if part.op == "variable":
                variable = self.names.meanings[part.name]
                if isinstance(variable, Variable) and variable.role not in roles:
                    cause = f"{part.name} is {described(variable)}, and cannot stand here"
                    raise self.file.error(_use_of(part, node), cause, advice)
        return node

    def _of_data(self, node: Node, *more: str) -> Node:
        advice = "This speaks of the data. To describe the solutions, write: claim solutions where ..."
        return self._only(node, (*_DATA, *more), advice)

    def _modelled(self, node: Node) -> Node:
        for part in node.walk():
            if part.op in _PATH_OPERATORS:
                raise self.file.error(
                    _use_of(part, node),
                    f"{_PATH_OPERATORS[part.op]} cannot stand in the objective or the constraints",
                    "The model must stay free of path reasoning. State the problem itself, as in A x <= x.",
                )
        return self._only(node, ("given", "unknown"), "The problem is stated in the data and the unknowns.")

    def _assumption(self, tree: Any, span: Span) -> Requirement:
        advice = "An assumption speaks of the given data. A condition on unknowns follows `subject to`."
        condition = self._only(self.typist.condition(tree.children[0]), ("given",), advice)
        return Requirement(*self._place(span), condition)

    def _objective(self, tree: Any, span: Span) -> Objective:
        formula = self._modelled(self._shaped(tree.children[0], SCALAR, "the objective"))
        return Objective(*self._place(span), tree.data == "maximise", formula)

    def _shaped(self, tree: Any, shape: Shape, what: str) -> Node:
        node = self.typist.formula(tree)
        if node.shape not in (shape, SCALAR):
            advice = "Its largest entry is norm(...)." if shape == SCALAR else "Is a ^T or a ^- missing?"
            cause = f"{what} must be {written(shape)}, but this is {written(node.shape)}"
            raise self.file.error(node.span, cause, advice)
        return node

    def _constraint(self, tree: Any, span: Span) -> Requirement:
        condition = self.typist.condition(tree.children[0])
        self._require_closed(condition)
        return Requirement(*self._place(span), self._modelled(condition))

    def _require_closed(self, node: Node) -> None:
        """Strict and negated constraints leave an optimum unattained, and no LP can state them."""
        if node.op == "and":
            list(map(self._require_closed, node.args))
        elif node.op == "all_over" or (node.op == "implies" and node.args[0].op == "compare_numbers"):
            self._require_closed(node.args[1])
        elif node.op not in ("regular", "finite", "nonzero") and not (
            node.op == "compare" and set(node.relations) <= {"<=", ">=", "="}
        ):
            advice = "Constraints are <=, >=, =, regular(...) and nonzero(...), joined by commas or all(...)."
            raise self.file.error(node.span, "this cannot be a constraint", advice)

    def _claim(self, tree: Any, span: Span) -> Claim:
        place, kind, parts = self._place(span), tree.data, tree.children
        if kind == "value":
            if not self.found["objective"]:
                raise self.file.error(span, "there is no objective", "State one with minimise or maximise.")
            return Claim(*place, "value", value=self._of_data(self._shaped(parts[0], SCALAR, "the value")))
        if kind in ("fact", "solvable", "solutions_where"):
            roles = ("unknown",) if kind == "solutions_where" else ()
            return Claim(*place, str(kind), condition=self._of_data(self.typist.condition(parts[0]), *roles))  # type: ignore[arg-type]
        point, declarations, where = (*parts, None, None)[:3]
        declared = [
            (d.children[0], self._variable(d, "parameter")) for d in getattr(declarations, "children", ())
        ]
        with self.names.within(declared):
            formulas = self._point(point)
            condition = where and self.typist.condition(where)
        parameters = tuple(variable for _, variable in declared)
        return Claim(*place, str(kind), point=formulas, parameters=parameters, condition=condition)  # type: ignore[arg-type]

    def _point(self, tree: Any) -> dict[str, Node]:
        shapes = {unknown.name: unknown.shape for unknown in self.unknowns}
        point: dict[str, Node] = {}
        for name, formula in (assignment.children for assignment in tree.children):
            self._require_among(name, shapes.keys() - point.keys(), "an unknown")
            point[str(name)] = self._of_data(self._shaped(formula, shapes[name], name), "parameter")
        self._require_all(span_of(tree), shapes, point, "formula")
        return {name: point[name] for name in shapes}

    def _require_among(self, name: Token, left: Collection[str], what: str) -> None:
        if name not in left:
            advice = f"Those that are left are: {', '.join(sorted(left))}." if left else "Remove it."
            raise self.file.error(span_of(name), f"{name} is not {what}, or stands twice", advice)

    def _require_all(self, span: Span, wanted: Collection[str], found: Collection[str], what: str) -> None:
        if missing := [name for name in wanted if name not in found]:
            raise self.file.error(span, f"{missing[0]} has no {what}", f"Add: , {missing[0]} = ...")

    def _example(self, tree: Any, span: Span) -> Example:
        sizes: dict[str, int] = {}
        shapes = {variable.name: variable.shape for variable in self.given}
        data = self._printed(tree.children[0], shapes, sizes, "given")
        self._require_all(span, shapes, data, "numbers")
        shapes = {variable.name: variable.shape for variable in (*self.unknowns, *self.outputs)}
        shapes |= {let.name: shape_of(let.formula) for let in self.lets if not let.parameters}
        shapes |= {"value": SCALAR} if self.found["objective"] else {}
        gives = self._printed(tree.children[1], shapes, sizes, "a let, an unknown or the value")
        needed = {part.name for let in self.lets if let.name in gives for part in let.formula.walk()}
        for group in (self.unknowns, self.outputs):
            if any(variable.name in gives or variable.name in needed for variable in group):
                self._require_all(span, [variable.name for variable in group], gives, "numbers")
        for name, meaning in self.names.meanings.items():
            if meaning == Counter("size") and name not in sizes:
                cause = f"the example does not show the size {name}"
                raise self.file.error(span, cause, "Give a solution after `gives`.")
        return Example(*self._place(span), sizes, data, gives)

    def _printed(
        self, tree: Any, shapes: dict[str, Shape], sizes: dict[str, int], what: str
    ) -> dict[str, Rows]:
        values: dict[str, Rows] = {}
        for name, entries in (datum.children for datum in getattr(tree, "children", ())):
            self._require_among(name, shapes.keys() - values.keys(), what)
            try:
                values[str(name)] = fitted(name, _listed(entries), shapes[name], sizes)
            except InputError as error:
                advice = "A matrix is written [[1, -inf], [0, 2]], a vector [3, 4] and a scalar 5/2."
                raise self.file.error(span_of(entries), str(error), advice) from None
        return values


def _listed(entries: Any) -> Any:
    return str(entries) if isinstance(entries, Token) else list(map(_listed, entries.children))


def _use_of(part: Node, within: Node) -> Span:
    """The part's place, or that of the let through which it comes in."""
    uses = (node for node in within.walk(through_lets=False) if node.op == "let" and part in node.walk())
    return next(uses, part).span
