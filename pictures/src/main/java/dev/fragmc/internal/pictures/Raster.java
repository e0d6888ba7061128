package dev.fragmc.internal.pictures;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.IntBinaryOperator;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Pixels in up to 256 colours. It packs itself, as an SVG must not need Java's graphics. */
final class Raster {
  private static final long PNG_SIGNATURE = 0x89504E470D0A1A0AL;

  private final int[] palette;
  private final byte[][] rows;

  /** All pixels start in the first colour. */
  Raster(int width, int height, int[] palette) {
    this.palette = palette;
    rows = new byte[height][width];
  }

  int width() {
    return rows[0].length;
  }

  int height() {
    return rows.length;
  }

  int colour(int x, int y) {
    return palette[Byte.toUnsignedInt(rows[y][x])];
  }

  /** Gives each pixel of a block its place in the palette; what lies outside is left out. */
  void paint(Canvas.Block block, IntBinaryOperator pattern) {
    int right = Math.min(width(), block.left() + block.width());
    int bottom = Math.min(height(), block.top() + block.height());
    for (int y = Math.max(0, block.top()); y < bottom; y++) {
      for (int x = Math.max(0, block.left()); x < right; x++) {
        rows[y][x] = (byte) pattern.applyAsInt(x, y);
      }
    }
  }

  byte[] png() {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      for (byte[] row : rows) {
        out.write(0); // The row has no filter.
        out.write(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ByteBuffer colours = ByteBuffer.allocate(3 * palette.length);
    for (int colour : palette) {
      colours.put((byte) (colour >> 16)).putShort((short) colour);
    }
    // Eight bits a pixel, which index a palette.
    ByteBuffer header =
        ByteBuffer.allocate(13).putInt(width()).putInt(height()).put(new byte[] {8, 3});
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(ByteBuffer.allocate(8).putLong(PNG_SIGNATURE).array());
    png.writeBytes(chunk("IHDR", header.array()));
    png.writeBytes(chunk("PLTE", colours.array()));
    png.writeBytes(chunk("IDAT", packed.toByteArray()));
    png.writeBytes(chunk("IEND", new byte[0]));
    return png.toByteArray();
  }

  private static byte[] chunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12).putInt(data.length);
    chunk.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 sum = new CRC32();
    sum.update(chunk.array(), 4, data.length + 4);
    return chunk.putInt((int) sum.getValue()).array();
  }
}
