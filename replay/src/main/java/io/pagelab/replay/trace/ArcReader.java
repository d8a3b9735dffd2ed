package io.pagelab.replay.trace;

/** Reads the traces of the ARC paper: the first block, the number of blocks, an unused field and a serial number. */
final class ArcReader extends RequestReader {
    private final Fields fields;
    private final boolean allBlocks;

    ArcReader(LineReader line, boolean allBlocks) {
        super(line);
        this.allBlocks = allBlocks;
        fields = new Fields(line);
    }

    @Override
    boolean readRequest() {
        if (!fields.nextRecord()) {
            return false;
        }
        long first = fields.takeKey("first block");
        long blocks = fields.takeDecimal("number of blocks");
        fields.takeKey("third field");
        fields.takeKey("request number");
        fields.expectEnd("request number");
        request(first, allBlocks ? blocks : 1, false);
        return true;
    }

    @Override
    long key(long block) {
        return block;
    }
}
