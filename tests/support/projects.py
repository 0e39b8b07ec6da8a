"""Seeded projects whose files import, pass on, call and extend each other's names, and edits."""

import copy
from dataclasses import dataclass, field

FUNCTIONS = [f"Run{letter}" for letter in "ABCDEFGH"]
CLASSES = [f"Kind{letter}" for letter in "ABCDEF"]
METHODS = ["Open", "Shut", "Turn"]
MODULES = [
    f"{folder}/{stem}" for folder in ("north", "south") for stem in ("ash", "elm", "fir", "_oak")
]


@dataclass
class Module:
    # By name: the number of parameters, and the names that it calls.
    functions: dict = field(default_factory=dict)
    # By name: the base, and the number of parameters of each method.
    classes: dict = field(default_factory=dict)
    # By the name that it binds: a module, a name or `*`, and whether it is passed on.
    imports: dict = field(default_factory=dict)

    def names(self):
        return [*self.functions, *self.classes, *(n for n in self.imports if n[0] != "*")]


def _add_function(rng, project, module):
    callable_names = module.names() or FUNCTIONS
    calls = [rng.choice(callable_names) + rng.choice(["", "", ".Open"]) for _ in range(2)]
    if (name := rng.choice(FUNCTIONS)) not in module.names():
        module.functions[name] = [rng.randrange(3), calls]


def _add_class(rng, project, module):
    base = rng.choice([None, *(name for name in module.names() if name.startswith("Kind"))])
    if (name := rng.choice(CLASSES)) not in module.names():
        module.classes[name] = [base, {each: rng.randrange(3) for each in rng.sample(METHODS, 2)}]


def _add_import(rng, project, module):
    path = rng.choice(sorted(project))
    name = rng.choice([*project[path].names(), *project[path].names(), "*"])
    alias = f"*{path}" if name == "*" else rng.choice([name, name, f"{name}x"])
    if alias not in module.names() and project[path] is not module:
        module.imports[alias] = path, name, rng.random() < 0.6


def _remove(rng, project, module):
    holder = rng.choice([module.functions, module.classes, module.imports])
    holder.pop(rng.choice([*holder, None]), None)


def _reshape(rng, project, module):
    for function in list(module.functions.values())[:1]:
        function[0] = rng.randrange(3)
    for each in list(module.classes.values())[:1]:
        each[0] = rng.choice([None, each[0], each[0]])
        each[1].pop(rng.choice(METHODS), None)
        each[1][rng.choice(METHODS)] = rng.randrange(3)


def _move_file(rng, project, module):
    del project[next(path for path in project if project[path] is module)]
    project.setdefault(rng.choice(MODULES), rng.choice([module, Module()]))


def project_pair(rng):
    before = {path: Module() for path in rng.sample(MODULES, 7)}
    for _ in range(70):
        step = rng.choice([_add_function, _add_class, _add_import, _add_import])
        step(rng, before, before[rng.choice(sorted(before))])
    after = copy.deepcopy(before)
    for _ in range(rng.choice([1, 2, 4])):
        steps = [_add_function, _add_class, _add_import, _remove, _remove, _reshape, _move_file]
        rng.choice(steps)(rng, after, after[rng.choice(sorted(after))])
    return before, after


def _listed(count, form):
    return ", ".join(form.format(name) for name in "ab"[:count])


def _python(project):
    files = {f"lib/{folder}__init__.py": "" for folder in ("", "north/", "south/")}
    for path, module in project.items():
        lines = [
            f"from lib.{source.replace('/', '.')} import {name}"
            + f" as {alias}" * (name != "*" and (passed_on or alias != name))
            for alias, (source, name, passed_on) in module.imports.items()
        ]
        for name, (count, calls) in module.functions.items():
            lines.append(f"def {name}({_listed(count, '{}')}): {'(); '.join(calls)}()")
        for name, (base, methods) in module.classes.items():
            lines.append(f"class {name}({base or ''}):")
            lines += [
                f"  def {m}(self, {_listed(n, '{}')}): self.Turn()" for m, n in methods.items()
            ]
        files[f"lib/{path}.py"] = "\n".join(lines) + "\n"
    return files


def _typescript(project):
    files = {}
    for path, module in project.items():
        lines = []
        for alias, (source, name, passed_on) in module.imports.items():
            name = "default" if name == "RunA" else name
            listed = "*" if name == "*" else f"{{ {name} as {alias} }}"
            lines += [f"export {listed} from '../{source}'"] * (passed_on or name == "*")
            lines += [f"import {listed} from '../{source}'"] * (name != "*")
        for name, (count, calls) in module.functions.items():
            head = f"export {'default' * (name == 'RunA')} function {name}({_listed(count, '{}')})"
            lines.append(f"{head} {{ {'(); '.join(calls)}() }}")
        for name, (base, methods) in module.classes.items():
            lines.append(f"export class {name} {f'extends {base}' * bool(base)} {{")
            lines += [f"{m}({_listed(n, '{}')}) {{ this.Turn() }}" for m, n in methods.items()]
            lines.append("}")
        files[f"{path}.ts"] = "\n".join(lines) + "\n"
    return files


def _rust(project):
    files = {"src/lib.rs": "pub mod north;\npub mod south;\n"}
    files |= {f"src/{folder}.rs": "" for folder in ("north", "south")}
    for path, module in sorted(project.items()):
        folder, stem = path.split("/")
        files[f"src/{folder}.rs"] += f"{'pub ' * (stem[0] != '_')}mod {stem};\n"
        lines = [
            f"{'pub ' * passed_on}use crate::{source.replace('/', '::')}::{name}"
            f"{f' as {alias}' * (name not in ('*', alias))};"
            for alias, (source, name, passed_on) in module.imports.items()
        ]
        for name, (count, calls) in module.functions.items():
            body = "(); ".join(calls).replace(".", "::")
            lines.append(f"pub fn {name}({_listed(count, '{}: u8')}) {{ {body}(); }}")
        for name, (base, methods) in module.classes.items():
            lines += [f"pub struct {name};", f"impl {base or name} {{"]
            lines += [f"pub fn {m}({_listed(n, '{}: u8')}) {{}}" for m, n in methods.items()]
            lines.append("}")
        files[f"src/{path}.rs"] = "\n".join(lines) + "\n"
    return files


def _go(project):
    files = {"go.mod": "module lib\n"}
    for path, module in project.items():
        folder = path.partition("/")[0]
        other = "south" if folder == "north" else "north"
        lines = [f"package {folder}", f'import "lib/{other}"' * (len(module.imports) > 3)]
        for name, (count, calls) in module.functions.items():
            body = f"{calls[0]}(); {other}.{calls[1]}()"
            lines.append(f"func {name}({_listed(count, '{} int')}) {{ {body} }}")
        for name, (base, methods) in module.classes.items():
            lines.append(f"type {name} struct {{ {base or ''} }}")
            lines += [
                f"func (k {name}) {m}({_listed(n, '{} int')}) {{ k.Turn() }}"
                for m, n in methods.items()
            ]
        files[f"{path.replace('_', '')}.go"] = "\n".join(lines) + "\n"
    return files


def _classes(module, extends):
    for name, (base, methods) in module.classes.items():
        yield f"public class {name} {f'{extends} {base}' * bool(base)} {{"
        for method, count in methods.items():
            yield f"public void {method}({_listed(count, 'int {}')}) {{ Turn(); KindA.Open(); }}"
        yield "}"


def _java(project):
    files = {}
    for path, module in project.items():
        lines = [f"package {path.partition('/')[0]};"]
        lines += [f"import {s.partition('/')[0]}.{name};" for s, name, _ in module.imports.values()]
        files[f"src/{path}.java"] = "\n".join([*lines, *_classes(module, "extends")]) + "\n"
    return files


def _csharp(project):
    return {
        f"{path}.cs": "\n".join([f"namespace Lib.{path[:5]};", *_classes(module, ":")]) + "\n"
        for path, module in project.items()
    }


WRITERS = {
    "python": _python,
    "typescript": _typescript,
    "rust": _rust,
    "go": _go,
    "java": _java,
    "csharp": _csharp,
}
