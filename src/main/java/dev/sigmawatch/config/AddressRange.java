package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;

/** One address, or a network in CIDR notation. */
public record AddressRange(InetAddress network, int prefixBits) {
  /** Takes no host names: who may connect must not hang on DNS. */
  public static AddressRange parse(String text) {
    String[] parts = text.split("/", 2);
    InetAddress network = NetUtil.createInetAddressFromIpAddressString(parts[0]);
    if (network != null) {
      int bits = network.getAddress().length * Byte.SIZE;
      if (parts.length == 1) {
        return new AddressRange(network, bits);
      }
      if (parts[1].matches("\\d{1,3}") && Integer.parseInt(parts[1]) <= bits) {
        return new AddressRange(network, Integer.parseInt(parts[1]));
      }
    }
    throw new BadInputException(
        "expected an IP address or a network, such as 192.168.1.20, 10.0.0.0/8 or fd00::/8");
  }

  public boolean contains(InetAddress address) {
    byte[] ours = network.getAddress();
    byte[] theirs = address.getAddress();
    int hostBits = ours.length * Byte.SIZE - prefixBits;
    return ours.length == theirs.length
        && new BigInteger(1, ours).xor(new BigInteger(1, theirs)).bitLength() <= hostBits;
  }
}
