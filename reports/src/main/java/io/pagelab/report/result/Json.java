package io.pagelab.report.result;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/** Reads and writes the JSON of result files. */
public final class Json {
    private static final int MAX_MEBIBYTES = 64;
    private static final int MAX_DEPTH = 32;

    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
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

    static Field parse(String file, byte[] content) {
        if (content.length > MAX_MEBIBYTES << 20) {
            throw new ResultFileException(file, "", "larger than the limit of " + MAX_MEBIBYTES + " MiB");
        }
        try {
            JsonNode root = MAPPER.readTree(content);
            if (root.isMissingNode()) {
                throw new ResultFileException(file, "", "the file is empty");
            }
            return new Field(file, "", root);
        } catch (JsonEOFException e) {
            throw new ResultFileException(file, placeOf(e), "the file is cut short");
        } catch (JsonProcessingException e) {
            throw new ResultFileException(file, placeOf(e), "not usable as JSON: " + e.getOriginalMessage());
        } catch (IOException e) {
            throw new ResultFileException(file, "", "not usable as JSON: " + e.getMessage());
        }
    }

    private static String placeOf(JsonProcessingException error) {
        JsonLocation at = error.getLocation();
        return at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr();
    }
}
