package io.pagelab.report.verdict.format;

import io.pagelab.report.text.PlainText;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A comparison as a test report, one case for each row. It fails exactly where the exit code does. */
record JunitXml(Comparison comparison, boolean strict) {
    String text() {
        StringWriter text = new StringWriter();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            startLine(xml, "testsuites");
            writeSuite(xml);
            xml.writeEndDocument();
            xml.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text + "\n";
    }

    private void writeSuite(XMLStreamWriter xml) throws XMLStreamException {
        List<JudgedRow> rows = comparison.rows();
        List<String> errors = comparison.failures();
        startLine(xml, "testsuite");
        xml.writeAttribute("name", "pagelab");
        xml.writeAttribute("tests", Integer.toString(rows.size() + errors.size()));
        xml.writeAttribute(
                "failures", Long.toString(rows.stream().filter(this::fails).count()));
        xml.writeAttribute("errors", Integer.toString(errors.size()));
        xml.writeAttribute(
                "skipped", Long.toString(rows.stream().filter(this::isSkipped).count()));
        xml.writeAttribute("time", "0");
        for (JudgedRow row : rows) {
            writeCase(xml, row);
        }
        for (int error = 0; error < errors.size(); error++) {
            startLine(xml, "testcase");
            xml.writeAttribute("classname", "pagelab");
            xml.writeAttribute("name", "failure " + (error + 1) + " of the run");
            xml.writeEmptyElement("error");
            xml.writeAttribute("message", legal(errors.get(error)));
            xml.writeEndElement();
        }
        startLine(xml, "system-err");
        xml.writeCharacters(comparison.warnings().stream().map(JunitXml::legal).collect(Collectors.joining("\n")));
        xml.writeEndElement();
        xml.writeEndElement();
    }

    private void writeCase(XMLStreamWriter xml, JudgedRow row) throws XMLStreamException {
        RowKey key = row.key();
        int lastDot = Wording.isReplay(row) ? -1 : key.benchmark().lastIndexOf('.');
        String changes = Wording.changes(row);
        String message =
                legal((row.verdict().word() + (changes.isEmpty() ? "" : ": " + changes) + ". " + Wording.remark(row))
                        .strip());
        startLine(xml, "testcase");
        xml.writeAttribute(
                "classname", lastDot < 0 ? "pagelab" : legal(key.benchmark().substring(0, lastDot)));
        xml.writeAttribute("name", legal(key.label().substring(lastDot + 1)));
        xml.writeAttribute("time", "0");
        if (fails(row)) {
            xml.writeStartElement("failure");
            xml.writeAttribute("type", row.verdict().word());
            xml.writeAttribute("message", message);
        } else if (isSkipped(row)) {
            xml.writeStartElement("skipped");
            xml.writeAttribute("message", message);
        } else {
            xml.writeStartElement("system-out");
        }
        xml.writeCharacters(message);
        xml.writeEndElement();
        xml.writeEndElement();
    }

    private boolean fails(JudgedRow row) {
        return row.verdict().fails() || (strict && row.verdict() == Verdict.INCONCLUSIVE);
    }

    private boolean isSkipped(JudgedRow row) {
        return row.verdict() == Verdict.NEW || (!strict && row.verdict() == Verdict.INCONCLUSIVE);
    }

    private static void startLine(XMLStreamWriter xml, String element) throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(element);
    }

    /** XML has no way to hold controls, halves of a surrogate pair, or the last two codes of the basic plane. */
    private static String legal(String text) {
        return PlainText.printable(text).replaceAll("[\\p{Cs}\\x{FFFE}\\x{FFFF}]", "?");
    }
}
