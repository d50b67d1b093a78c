/* The CRC-32 of zip archives. fflate has one, but does not export it, and node:zlib is not on every host. */

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

/** The checksum of `bytes` after those that gave `earlier`. */
export function crc32(bytes: Uint8Array, earlier = 0): number {
  let value = ~earlier;
  for (let at = 0; at < bytes.length; at++) value = TABLE[(value ^ bytes[at]) & 255] ^ (value >>> 8);
  return ~value >>> 0;
}
