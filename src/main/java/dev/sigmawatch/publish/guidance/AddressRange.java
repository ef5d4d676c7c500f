package dev.sigmawatch.publish.guidance;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** An entry of the allow-list: the addresses that share their first bits with a network's. */
public record AddressRange(InetAddress network, int prefixBits) {
  /**
   * Reads 10.0.0.0/8, fd00::/8 or a single address. Null for anything else, host names included.
   */
  public static @Nullable AddressRange parse(String text) {
    int slash = text.indexOf('/');
    InetAddress network =
        NetUtil.createInetAddressFromIpAddressString(slash < 0 ? text : text.substring(0, slash));
    if (network == null || (slash >= 0 && !text.substring(slash + 1).matches("[0-9]{1,3}"))) {
      return null;
    }
    int allBits = Byte.SIZE * network.getAddress().length;
    int prefixBits = slash < 0 ? allBits : Integer.parseInt(text.substring(slash + 1));
    return prefixBits <= allBits ? new AddressRange(network, prefixBits) : null;
  }

  public boolean contains(InetAddress address) {
    byte[] ours = network.getAddress();
    byte[] theirs = address.getAddress();
    BigInteger difference = new BigInteger(1, ours).xor(new BigInteger(1, theirs));
    return ours.length == theirs.length
        && difference.bitLength() <= Byte.SIZE * ours.length - prefixBits;
  }
}
