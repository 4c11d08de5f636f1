// Generated from crate/src/network/field.rs by `RELA_GENERATE=1 cargo test`. Do not edit.

export interface TrafficKey {
  dstIp?: string;
  route?: string;
  srcIp?: string;
  qos?: number;
  protocol?: string;
  srcPort?: number | string;
  dstPort?: number | string;
  /** What else tells the flow apart: Batfish's ingress and ports, or a SuzieQ file's name. */
  flow?: string;
}

export const FIELDS = [
  { name: "dstPrefix", key: "dstIp", lead: "", isInFlowName: false },
  { name: "route", key: "route", lead: "of route ", isInFlowName: false },
  { name: "srcPrefix", key: "srcIp", lead: "from ", isInFlowName: false },
  { name: "qos", key: "qos", lead: "qos ", isInFlowName: false },
  { name: "protocol", key: "protocol", lead: "protocol ", isInFlowName: true },
  { name: "srcPort", key: "srcPort", lead: "from port ", isInFlowName: true },
  { name: "dstPort", key: "dstPort", lead: "to port ", isInFlowName: true },
] as const;

export const PROTOCOLS = [
  "icmp",
  "igmp",
  "ipip",
  "tcp",
  "egp",
  "udp",
  "dccp",
  "ipv6",
  "rsvp",
  "gre",
  "esp",
  "ah",
  "icmpv6",
  "eigrp",
  "ospf",
  "pim",
  "vrrp",
  "l2tp",
  "isis",
  "sctp",
  "udplite",
  "mpls_in_ip",
];
