// Crawlers that ignore robots.txt still name themselves. They see what is stored, and start no analysis.
import type { FastifyRequest } from "fastify";

const CRAWLER = /(?<!cu)bot\b|crawl|spider|slurp|scrap|archiver|external(?:hit|agent)|GoogleOther|\+https?:/i;

/** A reply that leaves something out for a crawler must not be cached. */
export const isCrawler = ({ headers }: FastifyRequest): boolean => CRAWLER.test(headers["user-agent"] ?? "");
