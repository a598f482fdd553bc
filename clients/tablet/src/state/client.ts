import { Code, ConnectError, createClient, type Interceptor } from "@connectrpc/connect";
import { createGrpcWebTransport } from "@connectrpc/connect-web";
import { signal } from "@preact/signals";
import { Renderer } from "api/renderer";
import { store, stored } from "./storage";

export const token = signal(stored("token"));
/** The page was opened by a link whose token the daemon does not know. */
export const oldLink = signal(false);

export function useToken(text: string): void {
  token.value = text.trim();
  store("token", token.value);
}

const isSendable = (text: string): boolean => /^[!-~]+$/.test(text);

const authorise: Interceptor = (next) => (request) => {
  if (!request.header.has("authorization") && isSendable(token.peek()))
    request.header.set("authorization", `Bearer ${token.peek()}`);
  return next(request);
};

export const daemon = createClient(
  Renderer,
  createGrpcWebTransport({ baseUrl: location.origin, interceptors: [authorise] }),
);

export const reasonOf = (failure: unknown): string => ConnectError.from(failure).rawMessage;

/** Asks until the daemon has given its verdict. */
async function isAccepted(offered: string): Promise<boolean> {
  while (isSendable(offered)) {
    try {
      await daemon.getStatus({}, { headers: { authorization: `Bearer ${offered}` }, timeoutMs: 5000 });
      return true;
    } catch (failure) {
      if (ConnectError.from(failure).code === Code.Unauthenticated) break;
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
  return false;
}

/** A pairing link carries the token in its fragment, which no server or log sees. It may be an old bookmark. */
export async function takeTokenFromAddress(): Promise<void> {
  const offered = new URLSearchParams(location.hash.slice(1)).get("token")?.trim();
  if (offered === undefined) return;
  history.replaceState(null, "", location.pathname);
  oldLink.value = token.value !== "" && token.value !== offered && !(await isAccepted(offered));
  if (!oldLink.value) useToken(offered);
}
