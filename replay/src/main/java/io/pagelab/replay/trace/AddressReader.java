package io.pagelab.replay.trace;

/** Reads lines such as {@code s 0x1fffff50 1}: a load or a store, a byte address and an instruction count. */
final class AddressReader implements RecordReader {
    private final LineReader line;
    private final Fields fields;
    private final int pageShift;

    AddressReader(LineReader line, int pageShift) {
        this.line = line;
        this.pageShift = pageShift;
        fields = new Fields(line);
    }

    @Override
    public void fill(AccessBatch batch) {
        while (batch.hasRoom() && fields.nextRecord()) {
            boolean write = fields.takeSymbol('s');
            if (!write && !fields.takeSymbol('l')) {
                throw line.error("the first field is not l (load) or s (store)");
            }
            long address = fields.takeHexadecimal("address");
            fields.takeDecimal("instruction count");
            fields.expectEnd("instruction count");
            batch.add(address >>> pageShift, write);
        }
    }
}
