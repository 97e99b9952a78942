declare module "npm-registry-fetch/lib/auth.js" {
  type Part = "token" | "auth" | "cert" | "key";
  export default function getAuth(url: string, options: Record<string, unknown>): Record<Part, string | null>;
}
