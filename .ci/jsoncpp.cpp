// Reads length-prefixed texts from standard input as Terminal would, and prints one line for each:
// "refused", or the value with its strings in hex and its numbers as doubles.
#include <json/json.h>

#include <cstdio>
#include <iostream>
#include <memory>

static void hex(const std::string& text) {
    std::printf("\"");
    for (unsigned char byte : text) std::printf("%02x", byte);
    std::printf("\"");
}

static void print(const Json::Value& value) {
    if (value.isString()) {
        hex(value.asString());
    } else if (value.isNull() || value.isBool()) {
        std::printf("%s", value.isNull() ? "null" : value.asBool() ? "true" : "false");
    } else if (value.isNumeric()) {
        std::printf("%.17e", value.asDouble());
    } else {
        std::printf(value.isArray() ? "[" : "{");
        for (auto it = value.begin(); it != value.end(); ++it) {
            if (it != value.begin()) std::printf(",");
            if (value.isObject()) hex(it.name()), std::printf(":");
            print(*it);
        }
        std::printf(value.isArray() ? "]" : "}");
    }
}

int main(int argc, char**) {
    const bool quiet = argc > 1;  // For the benchmark: parse, and print nothing.
    for (size_t length; std::cin >> length && std::cin.get();) {
        std::string text(length, '\0');
        std::cin.read(text.data(), length);
        Json::Value root;
        bool accepted = false;
        try {
            const std::unique_ptr<Json::CharReader> reader{Json::CharReaderBuilder{}.newCharReader()};
            accepted = reader->parse(text.data(), text.data() + length, &root, nullptr);
        } catch (const Json::Exception&) {
        }
        if (quiet) continue;
        if (accepted) print(root); else std::printf("refused");
        std::printf("\n");
    }
}
