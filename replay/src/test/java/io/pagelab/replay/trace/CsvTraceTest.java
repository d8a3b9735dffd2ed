package io.pagelab.replay.trace;

import static io.pagelab.replay.Accesses.read;
import static io.pagelab.replay.Accesses.write;
import static io.pagelab.replay.trace.TraceBytes.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.pagelab.replay.Accesses.Access;
import io.pagelab.replay.workload.WorkloadOptions;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTraceTest extends TraceFolder {
    private static final String TABLE = "time,op,lbn,size\n1,2a,70,512\n2,28,9,512\n3,28,70,4096\n";
    private static final WorkloadOptions KEY = DEFAULT.withColumn("key");

    static Stream<Named<UnaryOperator<String>>> waysToSave() {
        return Stream.of(
                named("clean", text -> text),
                named("a mark and CRLF", text -> "\uFEFF" + text.replace("\n", "\r\n")),
                named("semicolons", text -> text.replace(',', ';')),
                named("decimal commas", text -> text.replace(',', ';').replace(";512", ";0,5")),
                named("tabs", text -> text.replace(',', '\t')),
                named("a tab after each comma", text -> text.replace(",", ",\t")),
                named("a tab after each row", text -> text.replace("\n", "\t\n")),
                named("a tab before each row", text -> text.replaceAll("(?m)^", "\t")),
                named("bars", text -> text.replace(',', '|')),
                named("aligned with spaces", text -> text.replace(",", "   ")),
                named(
                        "blanks around cells",
                        text -> text.replace(",", " ,\u00a0").replace("\n", " \n")),
                named("quotes", text -> text.replaceAll("\\w+", "\"$0\"")),
                named("a quoted line break", text -> text.replace("4096", "\"40,\"\"\n96\"")),
                named("a sep line", text -> "sep=:\n" + text.replace(',', ':')),
                named("a title", text -> "Trace of 1 May\n\n" + text),
                named("a title with commas", text -> "Disk one, by day, all of it, raw\n" + text),
                named("a padded title", text -> "Trace,,,\n,,,\n" + text + ",,,\n"),
                named("comments", text -> "# it's \"raw\n" + text.replace("\n", "\n#1,28,5,\"1\n")),
                named("a commented header", text -> "# " + text),
                named("a delimiter after each row", text -> text.replace("\n", ",\n")),
                named("a repeated header", text -> text.replace("\n3", "\ntime,op,lbn,size\n3")),
                named("upper case", text -> text.replace("2a", "2A").replace("op,lbn", "OP,LBN")),
                named("hexadecimal", text -> text.replace("70", "0x46").replace("2a", "0x2a")),
                named("no final newline", String::strip));
    }

    @ParameterizedTest
    @MethodSource("waysToSave")
    void aTableReadsTheSameHoweverSaved(UnaryOperator<String> save) {
        List<Access> expected = List.of(write(70), read(9), read(70));

        assertThat(accesses(utf8(save.apply(TABLE)), DEFAULT.withColumn("lbn"))).isEqualTo(expected);
        assertThat(accesses(save.apply(TABLE).getBytes(StandardCharsets.UTF_16LE), DEFAULT.withColumn("3")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    1,A,9/2,B,9/3,C,9/4,A,9/5,D,9/6,B,9/7,A,9/8,E,9/9,C,9 | 2    | a b c a d b a e c
                    t,name/1,x/2,y/3,x                                    | 2    | a b a
                    x,get/y,set/x,get                                     | 1    | a B a
                    who,what/x,GET/y,Set                                  | 1    | a B
                    My trace/page/7/8/7                                   | 1    | a b a
                    Disk, by day, raw/1,7/2,8/3,7                         | 2    | a b a
                    x/y/x                                                 | 1    | a b a
                    key/x/key/x                                           | 1    | a b a
                    page/7/8/page/7                                       | page | a b a
                    city/new york/new delhi/new york                      | city | a b a
                    key/user 1/user 2/user 1                              | key  | a b a
                    key/x;1/x;2/x;1                                       | key  | a b a
                    r,5/w,6/r,5                                           | 2    | a B a
                    5,28/6,88                                             | 1    | a b
                    type,key/html,5/png,6                                 | key  | a b
                    """)
    void headersAndOperationsAreToldFromTheContent(String rows, String column, String expected) {
        assertThat(pattern(utf8(rows.replace('/', '\n')), DEFAULT.withColumn(column)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    My trace/sector           | 7     | 1
                    ts,sector,write           | 1,7,0 | 2
                    Exported,2026/when,sector | 7,1   | 1
                    2026-05-01/when,sector    | 1,7   | 2
                    """)
    void wordsAboveManyNumbersAreNoKeys(String headings, String row, String column) {
        String table = headings.replace('/', '\n') + ("\n" + row).repeat(30);

        assertThat(accesses(utf8(table), DEFAULT.withColumn(column)))
                .hasSize(30)
                .containsOnly(read(7));
    }

    @Test
    void aFirstKeyOfTextIsKeptWhereItsRowHasANumber() {
        String table = "1,boot" + "\n2,7".repeat(30);

        assertThat(accesses(utf8(table), DEFAULT.withColumn("2"))).hasSize(31);
    }

    @Test
    void differentKeysNeverMeet() {
        List<String> keys = List.of(
                "0",
                "-0",
                "00",
                "7",
                "07",
                "+7",
                "-7",
                "7.0",
                "7 7",
                "\" 7\"",
                "a",
                "A",
                "Aa",
                "BB",
                "\u00e9",
                "0x",
                "-",
                "\"a,b\"",
                "\"#a\"",
                "-1",
                "18446744073709551615",
                "18446744073709551616",
                "9223372036854775808",
                "-9223372036854775808",
                "-9223372036854775809",
                "0xa5a5a5a500000000",
                "0xa5a5a5a500000001",
                "1e5");
        String once = String.join(",1\n", keys) + ",1\n";

        List<Access> accesses = accesses(utf8("key,n\n" + once + once), KEY);

        assertThat(accesses.subList(0, keys.size()))
                .doesNotHaveDuplicates()
                .isEqualTo(accesses.subList(keys.size(), 2 * keys.size()));
    }

    @Test
    void aSpreadsheetsErrorInAnotherColumnIsNoComment() {
        assertThat(accesses(utf8("time,key\n#N/A,5\n#DIV/0!,6\n"), KEY)).containsExactly(read(5), read(6));
    }

    @Test
    void quotesAreNotPartOfAKey() {
        assertThat(pattern(utf8("key\n5\n\"5\"\nx\"y\n\"x\"\"y\"\n"), KEY)).isEqualTo("a a b b");
    }

    @Test
    void manyTextKeysSurviveTheBufferBoundaries() {
        String rows = IntStream.range(0, 60_000)
                .mapToObj(row -> "\"two\r\nlines\",user:" + row % 25_000 + "\r\n")
                .collect(Collectors.joining());

        List<Access> accesses = accesses(utf8("note,key\r\nfirst,user:0\r\n" + rows), DEFAULT.withColumn("key"));

        assertThat(accesses).hasSize(60_001);
        assertThat(accesses.stream().distinct()).hasSize(25_000);
    }

    @Test
    void theColumnOfOperationsCanBeNamedOrIgnored() {
        byte[] table = utf8("op,key,then\nR,1,W\nW,2,R\n");

        assertThat(pattern(table, KEY)).isEqualTo("a B");
        assertThat(pattern(table, withOpColumn("then"))).isEqualTo("A b");
        assertThat(pattern(table, withOpColumn("none"))).isEqualTo("a b");
    }

    private static WorkloadOptions withOpColumn(String column) {
        return DEFAULT.withTrace(new TraceOptions(null, "key", column, null, false));
    }

    @Test
    void aColumnDoesNotDisturbTracesThatHaveNone() {
        assertThat(accesses(utf8("5\n*\n6\n"), KEY)).containsExactly(read(5), read(6));
        assertThat(accesses(utf8("s 0x1000 1\n"), KEY)).containsExactly(write(1));
    }

    @Test
    void aMissingColumnListsTheChoices() {
        String names = "\"time\" (1), \"op\" (2), \"lbn\" (3), \"size\" (4)";

        assertThat(complaint(utf8(TABLE))).contains("--column", names);
        assertThat(complaint(utf8(TABLE), KEY)).isEqualTo("has no column \"key\"; choose from " + names);
        assertThat(complaint(utf8(TABLE), DEFAULT.withColumn("5"))).endsWith(names);
        assertThat(complaint(utf8(TABLE), DEFAULT.withColumn("0"))).endsWith(names);
        assertThat(complaint(utf8("1,x\n2,y\n"))).contains("--column", "1 (as in \"1\"), 2 (as in \"x\")");
        assertThat(complaint(utf8("key,key\n1,2\n"), KEY)).startsWith("has several columns \"key\"");
        assertThat(complaint(utf8("time,key\n"), KEY)).startsWith("the trace is empty");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    5              | the row has 1 field, and should have 2
                    5,R,6          | the row has 3 fields, and should have 2
                    ,R             | the key is empty
                    1.2E+07,R      | the key "1.2E+07" was rounded by a spreadsheet
                    "1,2E+07",R    | the key "1,2E+07" was rounded by a spreadsheet
                    '#N/A,R'       | the key "#N/A" is a spreadsheet
                    5,trim         | "trim" in column 2 is no known read or write
                    "5"x,R         | text follows a closing quote
                    "5,R           | a quote is not closed
                    '#tag,R'       | this may be a comment or a key
                    """)
    void aBadRowIsShownWithItsLineAndCause(String row, String cause) {
        assertThat(complaint(utf8("key,op\n1,R\n\"2\n2\",W\n3,R\n4,R\n" + row + "\n6,R\n"), KEY))
                .startsWith("line 7: ")
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\uFF11\uFF16", "1\uFF16", "\u0661\u0666"})
    void aNumberInOtherDigitsIsRefusedAmongNumbersAndIsAKeyAmongText(String sixteen) {
        assertThat(complaint(utf8("key,op\n16,R\n" + sixteen + ",R\n"), KEY))
                .startsWith("line 3: ")
                .endsWith("has digits other than 0 to 9");
        assertThat(accesses(utf8("key,op\nword,R\n16,R\n" + sixteen + ",R\n"), KEY))
                .hasSize(3)
                .doesNotHaveDuplicates();
    }

    /** Splitting each row again for each of its lines would take minutes. The rows also straddle the reader's buffer. */
    @Test
    void aWideRowMaySpanManyLines() {
        String notes = ",".repeat(30_000) + "\"a\nb\",\"" + "\n".repeat(30_000) + "\",";
        String header = "sep=,\nfirst" + ",".repeat(30_002) + "key\n";
        String rows = IntStream.range(0, 40).mapToObj(key -> notes + key + "\n").collect(Collectors.joining());

        assertThat(accesses(utf8(header + rows), KEY))
                .isEqualTo(IntStream.range(0, 40).mapToObj(key -> read(key)).toList());
    }
}
