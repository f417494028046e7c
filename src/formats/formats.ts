export const FORMATS = ["text", "json", "github", "gitlab", "sarif", "junit", "html"] as const;
export type Format = (typeof FORMATS)[number];
