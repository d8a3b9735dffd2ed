package io.pagelab.report.result;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads and writes the JSON of result files. */
public final class Json {
    private static final int MAX_DEPTH = 32;
    private static final Pattern START = Pattern.compile("\\s*+(\\{|\\[\\s*+([\\[\\]{]|$))");

    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    // Python writes a bare NaN.
                    .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private Json() {}

    /** Writes records, lists and maps in printable ASCII alone, which no locale changes and no terminal obeys. */
    public static String write(Object value) {
        try {
            return MAPPER.writerWithDefaultPrettyPrinter()
                    .writeValueAsString(value)
                    .replace("\177", "\\u007F");
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The fields that {@link #write} gives a record, in their order. */
    public static Map<String, Object> fieldsOf(Record value) {
        return MAPPER.convertValue(value, new TypeReference<>() {});
    }

    /** Whether a file starts as JSON does. A log may start with a bracket too, as in {@code [INFO]}. */
    public static boolean isIn(TextFile file) {
        return START.matcher(file.text()).lookingAt();
    }

    /** Parses a file, or throws a {@link ResultFileException} that says where it goes wrong. */
    public static Field parse(TextFile content) {
        String file = content.name();
        try {
            JsonNode root = MAPPER.readTree(content.text());
            if (root.isMissingNode()) {
                throw new ResultFileException(file, "", "the file is empty");
            }
            return new Field(file, "", root);
        } catch (JsonEOFException e) {
            throw new ResultFileException(file, placeOf(e), "the file is cut short");
        } catch (StreamConstraintsException _) {
            throw new ResultFileException(
                    file, "", "past the nesting depth limit of " + MAX_DEPTH + ", or a single value is huge");
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            boolean atEnd = at != null && at.getCharOffset() >= content.text().length();
            throw new ResultFileException(
                    file,
                    placeOf(e),
                    atEnd ? "the file is cut short" : "not usable as JSON: " + e.getOriginalMessage());
        }
    }

    private static String placeOf(JsonProcessingException error) {
        JsonLocation at = error.getLocation();
        return at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr();
    }
}
