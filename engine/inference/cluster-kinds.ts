/** `alike` merges the markets whose estimates agree. `all` merges without asking, as a baseline. */
export const CLUSTER_KINDS = ['alike', 'all'] as const;
export type ClusterKind = (typeof CLUSTER_KINDS)[number];
