#include "server/service/peer_user.h"

#include <arpa/inet.h>
#include <linux/inet_diag.h>
#include <linux/netlink.h>
#include <linux/sock_diag.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <string>

namespace qclift {

// See sock_diag(7). Without NLM_F_DUMP the request names one socket, and is answered at once.
absl::StatusOr<uid_t> UserAt(const Address& peer, const Address& server) {
  struct {
    nlmsghdr header;
    inet_diag_req_v2 body;
  } request{};
  request.header = {
      .nlmsg_len = sizeof request, .nlmsg_type = SOCK_DIAG_BY_FAMILY, .nlmsg_flags = NLM_F_REQUEST};
  const bool is_v6 = peer.host.find(':') != std::string::npos;
  const uint8_t family = is_v6 ? AF_INET6 : AF_INET;
  request.body.sdiag_family = family;
  request.body.sdiag_protocol = IPPROTO_TCP;
  inet_diag_sockid& id = request.body.id;
  id.idiag_sport = htons(static_cast<uint16_t>(peer.port));
  id.idiag_dport = htons(static_cast<uint16_t>(server.port));
  id.idiag_cookie[0] = id.idiag_cookie[1] = INET_DIAG_NOCOOKIE;
  const std::string loopback = is_v6 ? "::1" : "127.0.0.1";
  const std::string server_host = server.host == "localhost" ? loopback : server.BareHost();

  struct {
    nlmsghdr header;
    inet_diag_msg body;
  } answer{};
  const int kernel = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_SOCK_DIAG);
  const bool found = inet_pton(family, peer.BareHost().c_str(), &id.idiag_src) == 1 &&
                     inet_pton(family, server_host.c_str(), &id.idiag_dst) == 1 &&
                     send(kernel, &request, sizeof request, 0) == sizeof request &&
                     recv(kernel, &answer, sizeof answer, MSG_DONTWAIT) == sizeof answer &&
                     answer.header.nlmsg_type == SOCK_DIAG_BY_FAMILY;
  close(kernel);
  // A socket that has been closed has no inode, and reads as root's. Where no connection matches,
  // the kernel answers with any socket that listens on the peer's port.
  if (found && answer.body.idiag_inode != 0 && answer.body.idiag_state != TCP_LISTEN) {
    return answer.body.idiag_uid;
  }
  return absl::PermissionDeniedError(
      "the coordinator has no tokens, and cannot tell which user is calling; start it with "
      "--tokens");
}

}  // namespace qclift
