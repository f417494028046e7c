export const FORMATS = ["text", "json", "github", "gitlab", "sarif", "junit"] as const;
export type Format = (typeof FORMATS)[number];
