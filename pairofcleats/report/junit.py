"""JUnit XML. A finding that fails the check is a failure, and any other is skipped."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pairofcleats.findings import CheckResult, reaches
from pairofcleats.report import wording
from pairofcleats.report.terminal import printable


def findings_junit(result: CheckResult, fail_on: str) -> bytes:
    failures = sum(reaches(finding.level, fail_on) for finding in result.findings)
    counts = {"tests": str(len(result.findings) or 1), "failures": str(failures), "errors": "0"}
    root = Element("testsuites", counts)
    skipped = str(len(result.findings) - failures)
    suite = SubElement(root, "testsuite", counts, name="pairofcleats check", skipped=skipped)
    for finding in result.findings:
        # XML 1.0 cannot hold most control characters, even escaped.
        name = printable(f"{finding.symbol or finding.file or 'index'} ({finding.fingerprint})")
        case = SubElement(suite, "testcase", classname=finding.rule, name=name)
        if finding.file:
            case.set("file", printable(finding.file))
        outcome = "failure" if reaches(finding.level, fail_on) else "skipped"
        details = SubElement(case, outcome, message=printable(finding.message))
        lines = [wording.place(finding), finding.message, *wording.impact_lines(finding.impact)]
        details.text = "\n".join(printable(line) for line in lines if line)
    if not result.findings:
        SubElement(suite, "testcase", classname="pairofcleats", name="no findings")
    indent(root)
    xml: bytes = tostring(root, "utf-8", xml_declaration=True)
    return xml + b"\n"
