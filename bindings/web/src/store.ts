// One text that the browser keeps under a name. Pictures would not fit in `localStorage`.

const SHELF = "work";

async function outcome<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => {
      resolve(request.result);
    };
    request.onerror = (): void => {
      reject(request.error ?? new Error("the browser's storage failed"));
    };
  });
}

export class Store {
  private constructor(
    private readonly database: IDBDatabase,
    private readonly name: string,
  ) {}

  static async open(name: string): Promise<Store> {
    const request = indexedDB.open("vizmorph");
    request.onupgradeneeded = (): void => void request.result.createObjectStore(SHELF);
    return new Store(await outcome(request), name);
  }

  async read(): Promise<string | undefined> {
    const text: unknown = await outcome(this.database.transaction(SHELF).objectStore(SHELF).get(this.name));
    return typeof text === "string" ? text : undefined;
  }

  /** With no text, it forgets the one that it had. */
  async write(text: string | undefined): Promise<void> {
    const transaction = this.database.transaction(SHELF, "readwrite");
    if (text === undefined) transaction.objectStore(SHELF).delete(this.name);
    else transaction.objectStore(SHELF).put(text, this.name);
    transaction.commit();
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = (): void => {
        reject(transaction.error ?? new Error("the browser's storage is full"));
      };
    });
  }
}
