#include "tests/hw/probe/schematic.hpp"

#include <cmath>
#include <fstream>
#include <stdexcept>

#include "tests/hw/probe/s_expression.hpp"

namespace kitrig::test {
namespace {

// In micrometres.
struct Point {
    long x;
    long y;

    explicit Point(const SExpression& list)
        : x(std::lround(1000 * std::stod(list.words.at(1)))),
          y(std::lround(1000 * std::stod(list.words.at(2)))) {}

    std::string name() const { return std::to_string(x) + "," + std::to_string(y); }

    bool is_between(Point a, Point b) const {
        return (a.x - x) * (b.y - y) == (a.y - y) * (b.x - x) && (a.x - x) * (b.x - x) <= 0 &&
               (a.y - y) * (b.y - y) <= 0;
    }
};

// Sets of points, labels and pins.
class Connections {
public:
    std::string root(std::string item) const {
        while (parents_.contains(item)) {
            item = parents_.at(item);
        }
        return item;
    }

    void join(const std::string& one, const std::string& other) {
        if (root(one) != root(other)) {
            parents_.emplace(root(one), root(other));
        }
    }

private:
    std::map<std::string, std::string> parents_;
};

// A symbol's y runs up and the sheet's down.
Point on_sheet(Point pin, const SExpression& symbol) {
    for (int angle = std::stoi(symbol["at"].words.at(3)); angle > 0; angle -= 90) {
        std::swap(pin.x, pin.y);
        pin.x = -pin.x;
    }
    for (const SExpression* mirror : symbol.all("mirror")) {
        (mirror->text() == "x" ? pin.y : pin.x) *= -1;
    }
    Point place(symbol["at"]);
    place.x += pin.x;
    place.y -= pin.y;
    return place;
}

std::vector<const SExpression*> pins_of(const SExpression& symbol, const SExpression& sheet) {
    std::vector<const SExpression*> pins;
    for (const SExpression& drawing : sheet["lib_symbols"].lists) {
        if (drawing.text() == symbol["lib_id"].text()) {
            for (const SExpression* unit : drawing.all("symbol")) {
                const auto more = unit->all("pin");
                pins.insert(pins.end(), more.begin(), more.end());
            }
        }
    }
    return pins;
}

Connections wires_of(const SExpression& sheet) {
    Connections connections;
    std::vector<Point> taps;  // these connect to the middle of a wire too
    for (const SExpression* label : sheet.all("label")) {
        connections.join(taps.emplace_back((*label)["at"]).name(), "label " + label->text());
    }
    for (const SExpression* junction : sheet.all("junction")) {
        taps.emplace_back((*junction)["at"]);
    }
    for (const SExpression* wire : sheet.all("wire")) {
        const Point from((*wire)["pts"].lists.at(0));
        const Point to((*wire)["pts"].lists.at(1));
        connections.join(from.name(), to.name());
        for (const Point tap : taps) {
            if (tap.is_between(from, to)) {
                connections.join(tap.name(), from.name());
            }
        }
    }
    return connections;
}

std::string pin_id(const std::string& reference, const std::string& number) {
    return reference + "." + number;
}

Schematic read_schematic() {
    std::ifstream file("hw/probe/probe.kicad_sch");
    const SExpression sheet = read_s_expression(file);
    const Connections connections = wires_of(sheet);
    Schematic schematic;
    std::map<std::string, Net> nets;
    for (const SExpression* symbol : sheet.all("symbol")) {
        std::map<std::string, std::string> properties;
        for (const SExpression* property : symbol->all("property")) {
            properties[property->text()] = property->words.at(2);
        }
        const std::string reference = properties["Reference"];
        Part& part = schematic.parts[reference] = {properties["Value"], properties["MPN"], {}};
        for (const SExpression* pin : pins_of(*symbol, sheet)) {
            const std::string number = (*pin)["number"].text();
            part.pin_names[number] = (*pin)["name"].text();
            const Point place = on_sheet(Point((*pin)["at"]), *symbol);
            nets[connections.root(place.name())].insert(pin_id(reference, number));
        }
    }
    for (const auto& net : nets) {
        schematic.nets.insert(net.second);
    }
    return schematic;
}

// Each resistor of a part, as the numbers of its two pins.
std::vector<std::pair<int, int>> resistors_in(const std::string& reference, const Part& part) {
    std::vector<std::pair<int, int>> resistors;
    const int count = static_cast<int>(part.pin_names.size());
    for (int pin = 2; reference.starts_with('R') && pin <= count; ++pin) {
        const bool is_bussed = count % 2 != 0;
        if (is_bussed || pin > count / 2) {
            resistors.emplace_back(is_bussed ? 1 : count + 1 - pin, pin);
        }
    }
    return resistors;
}

}  // namespace

std::string Schematic::pin(const std::string& reference, const std::string& name) const {
    for (const auto& entry : parts.at(reference).pin_names) {
        if (entry.second == name) {
            return pin_id(reference, entry.first);
        }
    }
    throw std::runtime_error(reference + " has no pin " + name);
}

const Net& Schematic::net_of(const std::string& pin) const {
    for (const Net& net : nets) {
        if (net.contains(pin)) {
            return net;
        }
    }
    throw std::runtime_error("there is no pin " + pin);
}

bool Schematic::joins(const std::string& pin, const std::string& other) const {
    return net_of(pin).contains(other);
}

std::string Schematic::resistor_between(const std::string& pin, const std::string& other) const {
    const Net& one_net = net_of(pin);
    const Net& other_net = net_of(other);
    std::string value;
    for (const auto& part : parts) {
        for (const auto& ends : resistors_in(part.first, part.second)) {
            const std::string a = pin_id(part.first, std::to_string(ends.first));
            const std::string b = pin_id(part.first, std::to_string(ends.second));
            if ((one_net.contains(a) && other_net.contains(b)) ||
                (one_net.contains(b) && other_net.contains(a))) {
                value += part.second.value.substr(part.second.value.rfind(' ') + 1);
            }
        }
    }
    return value;
}

const Schematic& probe_schematic() {
    static const Schematic schematic = read_schematic();
    return schematic;
}

}  // namespace kitrig::test
