"""The members of the classes that languages bring along, for telling that an heir lacks a name.

Each list is for all versions of its language together, so that no answer depends on the one that
is installed. A name too many costs a warning in place of an error, and a name too few a false
error. A class is listed under every name by which code can reach it.
"""

from collections.abc import Iterator, Mapping
from functools import cache


def _dunders(names: str) -> str:
    return " ".join(f"__{name}__" for name in names.split())


def _under(package: str, names: str) -> str:
    """The names alone, and qualified."""
    return " ".join([names, *(f"{package}.{name}" for name in names.split())])


def _python() -> Iterator[tuple[str, str]]:
    # With the hooks for which the interpreter or the standard library has a fallback.
    common = _dunders(
        "class delattr dict dir doc eq format ge getattribute getstate gt hash init init_subclass "
        "le lt module ne new reduce reduce_ex repr setattr setstate sizeof str subclasshook "
        "weakref firstlineno static_attributes class_getitem bool copy deepcopy getnewargs "
        "getnewargs_ex"
    )
    error = f"{common} add_note args with_traceback " + _dunders(
        "cause context notes suppress_context traceback"
    )
    for names, own in _PYTHON_ERRORS.items():
        yield _under("builtins", names), f"{error} {own}"
    operators = "add sub mul mod and or xor truediv floordiv divmod pow lshift rshift"
    value = f"{common} " + _dunders(
        "abs alloc buffer bytes ceil complex contains delitem float floor getformat getitem index "
        "int invert iter len neg pos release_buffer reversed round setitem trunc "
        + " ".join(f"{name} r{name} i{name}" for name in operators.split())
    )
    for names, own in _PYTHON_VALUES.items():
        yield _under("builtins", names), f"{value} {own}"
    for names, own in _PYTHON_COLLECTIONS.items():
        yield names, f"{value} {own}"


_PYTHON_ERRORS = {
    "BaseException Exception GeneratorExit KeyboardInterrupt ArithmeticError AssertionError "
    "BufferError EOFError FloatingPointError IndexError KeyError LookupError MemoryError "
    "NotImplementedError OverflowError PythonFinalizationError RecursionError ReferenceError "
    "RuntimeError StopAsyncIteration SystemError TypeError UnicodeError ValueError "
    "ZeroDivisionError Warning BytesWarning DeprecationWarning EncodingWarning FutureWarning "
    "ImportWarning PendingDeprecationWarning ResourceWarning RuntimeWarning SyntaxWarning "
    "UnicodeWarning UserWarning": "",
    "OSError EnvironmentError IOError WindowsError BlockingIOError BrokenPipeError "
    "ChildProcessError ConnectionError ConnectionAbortedError ConnectionRefusedError "
    "ConnectionResetError FileExistsError FileNotFoundError InterruptedError IsADirectoryError "
    "NotADirectoryError PermissionError ProcessLookupError TimeoutError": (
        "characters_written errno filename filename2 strerror winerror"
    ),
    "AttributeError NameError UnboundLocalError": "name obj",
    "BaseExceptionGroup ExceptionGroup": "derive exceptions message split subgroup",
    "ImportError ModuleNotFoundError": "msg name name_from path",
    "StopIteration": "value",
    "SyntaxError IndentationError TabError": (
        "end_lineno end_offset filename lineno msg offset print_file_and_line text"
    ),
    "SystemExit": "code",
    "UnicodeDecodeError UnicodeEncodeError UnicodeTranslateError": (
        "encoding end object reason start"
    ),
}
_DICT = "clear copy fromkeys get items keys pop popitem setdefault update values"
_LIST = "append clear copy count extend index insert pop remove reverse sort"
_FROZEN = "copy difference intersection isdisjoint issubset issuperset symmetric_difference union"
_SET = (
    f"{_FROZEN} add clear difference_update discard intersection_update pop remove "
    "symmetric_difference_update update"
)
_TEXT = (
    "capitalize center count endswith expandtabs find index isalnum isalpha isascii isdigit "
    "islower isspace istitle isupper join ljust lower lstrip maketrans partition removeprefix "
    "removesuffix replace rfind rindex rjust rpartition rsplit rstrip split splitlines startswith "
    "strip swapcase title translate upper zfill"
)
_NUMBER = "as_integer_ratio conjugate imag is_integer real"
_PYTHON_VALUES = {
    "dict": _DICT,
    "list": _LIST,
    "tuple": "count index",
    "set": _SET,
    "frozenset": _FROZEN,
    "str": f"{_TEXT} casefold encode format format_map isdecimal isidentifier isnumeric "
    "isprintable",
    "bytes": f"{_TEXT} decode fromhex hex",
    "bytearray": f"{_TEXT} {_LIST} decode fromhex hex resize take_bytes",
    "int": f"{_NUMBER} bit_count bit_length denominator from_bytes numerator to_bytes",
    "float complex": f"{_NUMBER} from_number fromhex hex",
}
_PYTHON_COLLECTIONS = {
    "typing.Dict": _DICT,
    "typing.List": _LIST,
    "typing.Tuple": "count index",
    "typing.Set": _SET,
    "typing.FrozenSet": _FROZEN,
    "collections.OrderedDict typing.OrderedDict": f"{_DICT} move_to_end",
    "collections.defaultdict typing.DefaultDict": f"{_DICT} default_factory __missing__",
}

_JVM_ERRORS = (
    "Throwable Error Exception RuntimeException AssertionError ArithmeticException "
    "ClassCastException IllegalArgumentException IllegalStateException IndexOutOfBoundsException "
    "NullPointerException NumberFormatException UnsupportedOperationException"
)
_THROWABLE = (
    "addSuppressed fillInStackTrace getCause getLocalizedMessage getMessage getStackTrace "
    "getSuppressed initCause printStackTrace setStackTrace clone equals finalize getClass hashCode "
    "notify notifyAll toString wait"
)
_RUBY_OBJECT = (
    "! != !~ <=> == === =~ __id__ __send__ class clone define_singleton_method display dup "
    "enum_for eql? equal? extend freeze frozen? hash inspect instance_eval instance_exec "
    "instance_of? instance_variable_defined? instance_variable_get instance_variable_set "
    "instance_variables is_a? itself kind_of? method method_missing methods nil? object_id "
    "private_methods protected_methods public_method public_methods public_send "
    "remove_instance_variable respond_to? send singleton_class singleton_method singleton_methods "
    "tap then to_enum to_s yield_self initialize_clone initialize_copy initialize_dup "
    "allocate inherited name new superclass as_json pretty_print to_json to_yaml"
)
_RUBY_ERROR = (
    f"{_RUBY_OBJECT} backtrace backtrace_locations cause detailed_message exception full_message "
    "message set_backtrace to_tty?"
)

# For each folder of `languages`, the names of some classes with the members that each has.
_CLASSES: Mapping[str, Mapping[str, str]] = {
    "python": dict(_python()),
    "script": {
        _under(
            "globalThis", "Error EvalError RangeError ReferenceError SyntaxError TypeError URIError"
        ): (
            "cause columnNumber fileName lineNumber message name stack captureStackTrace isError "
            "prepareStackTrace stackTraceLimit constructor hasOwnProperty isPrototypeOf "
            "propertyIsEnumerable toLocaleString toString valueOf"
        )
    },
    "java": {_under("java.lang", _JVM_ERRORS) + " java.io.IOException": _THROWABLE},
    "kotlin": {
        _under("kotlin", _JVM_ERRORS) + " java.io.IOException": (
            f"{_THROWABLE} cause localizedMessage message stackTrace stackTraceToString suppressed "
            "suppressedExceptions"
        )
    },
    "csharp": {
        _under(
            "System",
            "Exception ApplicationException SystemException ArgumentException FormatException "
            "InvalidOperationException NotImplementedException NotSupportedException "
            "TimeoutException",
        ): (
            "Data Equals Finalize GetBaseException GetHashCode GetObjectData GetType HelpLink "
            "HResult InnerException MemberwiseClone Message ParamName ReferenceEquals "
            "SerializeObjectState Source StackTrace TargetSite ToString"
        )
    },
    "ruby": {
        "Exception StandardError RuntimeError ArgumentError IndexError IOError NotImplementedError "
        "RangeError TypeError": _RUBY_ERROR,
        "KeyError": f"{_RUBY_ERROR} key receiver",
    },
    "php": {
        "Throwable Error Exception BadFunctionCallException BadMethodCallException DomainException "
        "InvalidArgumentException LengthException LogicException OutOfBoundsException "
        "OutOfRangeException OverflowException RangeException RuntimeException TypeError "
        "UnderflowException UnexpectedValueException ValueError": (
            "__clone __construct __toString __wakeup getCode getFile getLine getMessage "
            "getPrevious getTrace getTraceAsString code file line message $code $file $line "
            "$message"
        )
    },
}


@cache
def members_of(family: str, name: str) -> frozenset[str] | None:
    """None for a class that is not known."""
    found = (own for names, own in _CLASSES.get(family, {}).items() if name in names.split())
    return next((frozenset(own.split()) for own in found), None)
