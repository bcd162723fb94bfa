"""Match a theorem's data to a candidate's parameters."""

from dataclasses import dataclass

import numpy as np

from compare.candidates.asking import Parameters, Question
from projectdata import InputError
from theorems.data import Data
from theorems.tree import Tree


@dataclass(frozen=True)
class Call:
    """`names` has the candidate's name for each given. `sizes` are those that it gets as well."""

    tree: Tree
    names: tuple[str, ...]
    sizes: tuple[str, ...]
    in_order: bool = False

    @classmethod
    def of(cls, tree: Tree, parameters: Parameters) -> "Call":
        """By name, then by name in another case, and then by position."""
        given = tuple(variable.name for variable in tree.given)
        shown = {size for variable in tree.given for size in variable.sizes}
        sizes = tuple(size for size in tree.sizes if size in parameters.named or size not in shown)
        folded = {name.casefold(): name for name in parameters.named}
        alike = tuple(
            name if name in parameters.named else folded.get(name.casefold(), name) for name in given
        )
        for names in (given, alike):
            is_taken = all(name in parameters.named for name in names) or (
                parameters.takes_any and names is given
            )
            if is_taken and len(set(names)) == len(names) and {*parameters.required} <= {*names, *sizes}:
                return cls(tree, names, sizes)
        slots = parameters.positional[: len(given)]
        sizes = tuple(size for size in sizes if size not in slots)
        refusal = (
            f"the candidate cannot be called: {tree.file.name} gives ({', '.join(given)}),"
            f" but it takes ({', '.join(parameters.named)})"
        )
        if (len(slots) < len(given) and not parameters.takes_more) or (
            {*parameters.required} - {*slots, *sizes}
        ):
            raise InputError(refusal)
        for slot, name in zip(slots, given, strict=False):
            if slot != name and slot in given:
                raise InputError(f"{refusal}, with {slot} in the place of {name}; give them the same names")
        return cls(tree, given, sizes, in_order=True)

    def question(self, data: Data, sign: int) -> Question:
        arrays = {}
        for name, variable in zip(self.names, self.tree.given, strict=True):
            array = sign * np.array(data.values[variable.name], dtype=float)
            # Adding zero turns −0.0 into 0.0.
            arrays[name] = array.reshape(array.shape[: len(variable.sizes)]) + 0.0
        outputs = tuple(output.name for output in self.tree.outputs)
        return Question(arrays, {size: data.sizes[size] for size in self.sizes}, outputs, self.in_order)
